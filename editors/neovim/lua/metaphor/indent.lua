---Indents a line from the text above it. A line is indented while its definition is unfinished, when a tree says little.
local M = {}

---A line without its comment, the contents of its strings, and an `else` that heads an arm.
---@param number integer
---@return string
local function code(number)
  local text = vim.fn.getline(number):gsub("\\.", ""):gsub('"[^"]*"', '""'):gsub("//.*", "")
  return vim.trim((text:gsub("([|{]%s*)else%f[^%w_']", "%1_")))
end

---@param text string
---@return boolean
local function starts_declaration(text)
  return vim.list_contains({ "def", "type", "alias", "config" }, text:match("^[%w_']+"))
end

---The nearest line above on which something opens and stays open, else the declaration's first line.
---@param number integer
---@param opening string a pattern
---@param closing string a pattern
---@return integer? line
local function opener(number, opening, closing)
  local open = 0
  for above = number - 1, 1, -1 do
    local text = code(above)
    open = open + select(2, text:gsub(opening, "")) - select(2, text:gsub(closing, ""))
    if open > 0 then
      return above
    elseif starts_declaration(text) then
      return nil
    end
  end
end

---@param text string
---@return boolean
local function awaits_body(text)
  return vim.iter({ "=", "≜", "⇐", "%->", "→", "↦", "[%(%[]", "%f[%w_]then", "%f[%w_]else", "^config" }):any(function(ending)
    return text:find(ending .. "$") ~= nil
  end)
end

---@param number integer
---@return integer indent -1 keeps the line as it is
function M.of(number)
  local text, step = code(number), vim.fn.shiftwidth()
  if starts_declaration(text) then
    return 0
  end

  local is_arm = "^|%f[^|]"
  local aligned_with
  if text:find(is_arm) or text == "|" or text:find("^}") then
    aligned_with = opener(number, "{", "}")
    if not aligned_with then
      return step -- a constructor of a type
    end
  elseif text:find("^[%)%]]") then
    aligned_with = opener(number, "[%(%[]", "[%)%]]")
  elseif text:find("^else%f[^%w_']") or text == "else" then
    aligned_with = opener(number, "%f[%w_]if%f[^%w_']", "%f[%w_]else%f[^%w_']")
  end
  if aligned_with then
    return vim.fn.indent(aligned_with)
  end

  local previous = vim.fn.prevnonblank(number - 1)
  if awaits_body(code(previous)) then
    -- An arm's body is indented from its pattern, not from its bar.
    return vim.fn.indent(previous) + step + (code(previous):find(is_arm) and 2 or 0)
  end
  return vim.fn.getline(number):find("%S") and -1 or vim.fn.indent(previous)
end

return M
