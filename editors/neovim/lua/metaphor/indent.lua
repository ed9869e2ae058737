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

---@param text string
---@return boolean
local function is_arm(text)
  return text:find("^|%f[^|]") ~= nil or text == "|"
end

---The line of the outermost `when … then` whose one step is on a line, or else that line.
---@param number integer
---@return integer line
local function start_of_step(number)
  local above = vim.fn.prevnonblank(number - 1)
  if above > 0 and code(above):find("^when%f[^%w_'].*%f[%w_']then$") then
    return start_of_step(above)
  end
  return number
end

---Where a statement goes that follows a line.
---@param previous integer
---@return integer indent
local function after(previous)
  local text = code(previous)
  local indent = vim.fn.indent(previous)
  local step = vim.fn.shiftwidth()
  local goes_on = text:find(";$") or text:find("%f[%w_']in$")
  local opens_fields = text:find("^|%s*%u[%w_']*%($")
  if is_arm(text) and not opens_fields and (awaits_body(text) or goes_on) then
    return indent + 2 + step -- an arm's body is indented from its pattern, not from its bar
  elseif awaits_body(text) or (goes_on and starts_declaration(text)) then
    return indent + step
  elseif text:find(";$") then
    return vim.fn.indent(start_of_step(previous))
  end
  return indent
end

---Whether a line follows a blank one, after a declaration that could be complete.
---@param number integer
---@return boolean
local function is_between_declarations(number)
  local previous = vim.fn.prevnonblank(number - 1)
  local text = code(previous)
  local could_end = text:find("[%w_'\"%)%]}]$") ~= nil and not text:find("%f[%w_']in$") and not awaits_body(text)
  return previous < number - 1 and could_end and not opener(number, "[%(%[{]", "[%)%]}]")
end

---The line that holds what a line's first token belongs to, if that token says so.
---@param number integer
---@return integer? line
local function partner(number)
  local text = code(number)
  local word = text:match("^[%w_']+")
  if is_arm(text) or text:find("^}") then
    return opener(number, "{", "}")
  elseif text:find("^[%)%]]") then
    return opener(number, "[%(%[]", "[%)%]]")
  elseif word == "else" or word == "then" then
    return opener(number, "%f[%w_']if%f[^%w_']", "%f[%w_']else%f[^%w_']")
  elseif word == "in" then
    return opener(number, "%f[%w_']let%f[^%w_']", "%f[%w_']in%f[^%w_']")
  end
end

---@param number integer
---@return integer indent -1 keeps the line as it is
function M.of(number)
  local text = code(number)
  if starts_declaration(text) then
    return 0
  end
  local aligned_with = partner(number)
  if aligned_with then
    return vim.fn.indent(aligned_with)
  elseif is_arm(text) then
    return vim.fn.shiftwidth() -- a constructor of a type
  elseif is_between_declarations(number) then
    return 0
  end

  local previous = vim.fn.prevnonblank(number - 1)
  local is_new = not vim.fn.getline(number):find("%S")
  return (is_new or awaits_body(code(previous))) and after(previous) or -1
end

return M
