---The menu of translations, and which form of them the user prefers.
local server = require("metaphor.server")

local M = {}

---@class metaphor.Target
---@field name string
---@field title string
---@field more? boolean it belongs under "More translations…"
---@field tidy? boolean
---@field otherForm? string the tidy form of the paper's translation, or the reverse

---A file that exists while the tidy form is preferred.
---@return string
local function mark()
  return vim.fs.joinpath(vim.fn.stdpath("state") --[[@as string]], "metaphor-tidy")
end

---@return boolean
function M.prefers_tidy()
  return vim.uv.fs_stat(mark()) ~= nil
end

---Makes a target's form that of the default translation, now and after a restart.
---@param target metaphor.Target
function M.remember_form(target)
  if not target.otherForm then
    return
  end
  local tidy = target.tidy == true
  for _, client in ipairs(vim.lsp.get_clients({ name = "metaphor" })) do
    client:notify("workspace/didChangeConfiguration", { settings = { metaphor = { tidy = tidy } } })
  end
  local written, problem = pcall(function()
    if tidy then
      vim.fn.mkdir(vim.fs.dirname(mark()), "p")
      vim.fn.writefile({}, mark())
    else
      vim.fn.delete(mark())
    end
  end)
  if not written then
    server.notify("the choice of form will not outlast this session: " .. tostring(problem), vim.log.levels.WARN)
  end
end

---A translation's own entry in its menu.
---@param translation metaphor.Translation
---@return metaphor.Target
function M.of(translation)
  return vim.iter(translation.targets):find(function(target)
    return target.name == translation.target
  end) or { name = translation.target, title = translation.target }
end

---The translations that apply to a source, the default first.
---@param client vim.lsp.Client
---@param source integer
---@return metaphor.Target[]
function M.list(client, source)
  local params = { textDocument = vim.lsp.util.make_text_document_params(source) }
  -- An older server lacks the first request.
  for _, method in ipairs({ "metaphor/targets", "metaphor/translate" }) do
    local answer = client:request_sync(method, params, 5000, source)
    if not answer or answer.result then
      return answer and answer.result.targets or {}
    end
  end
  return {}
end

---Asks for one of the usual targets, or for one of the rest.
---@param targets metaphor.Target[]
---@param more boolean
---@param on_choice fun(name: string)
function M.pick(targets, more, on_choice)
  if #targets == 0 then
    return server.notify("the server did not list the translations")
  end
  local items = vim.tbl_filter(function(target)
    return (target.more == true) == more
  end, targets)
  if not more and #items < #targets then
    table.insert(items, { title = "More translations…" })
  end
  local function title(item)
    return item.title
  end
  vim.ui.select(items, { prompt = "Translate to", format_item = title }, function(item)
    if item and item.name then
      on_choice(item.name)
    elseif item then
      M.pick(targets, true, on_choice)
    end
  end)
end

return M
