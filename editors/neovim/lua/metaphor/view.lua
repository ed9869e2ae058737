---A read-only window beside a source, with its translation kept up to date. A source has at most one.
local link = require("metaphor.link")
local scratch = require("metaphor.scratch")
local server = require("metaphor.server")
local targets = require("metaphor.targets")

local M = {}

---@class metaphor.Translation
---@field target string
---@field targets metaphor.Target[]
---@field languageId string
---@field text string
---@field mappings metaphor.Mapping[]
---@field imported? { uri: string, mappings: metaphor.Mapping[] }[]

---@class metaphor.View
---@field source integer
---@field buffer integer
---@field client vim.lsp.Client
---@field translation metaphor.Translation the last one that succeeded
---@field edits integer counts the changes to the source and to what it imports
---@field translated_edits integer that count when it was translated
---@field lit? integer[] the buffers that may have linked highlights
---@field request? integer the translation that is under way

---Milliseconds without an edit before a view is translated again.
local typing_pause = 100

---@type table<integer, metaphor.View> by source
local views = {}

---The view in a buffer, or the view of a buffer.
---@param buffer integer
---@return metaphor.View?
function M.find(buffer)
  return views[buffer] or vim.iter(vim.tbl_values(views)):find(function(view)
    return view.buffer == buffer
  end)
end

---@param client vim.lsp.Client
---@param source integer
---@param target string?
---@param on_answer fun(problem: lsp.ResponseError?, translation: metaphor.Translation)
---@return integer? id
local function request(client, source, target, on_answer)
  local params = { textDocument = vim.lsp.util.make_text_document_params(source), target = target }
  local sent, id = client:request("metaphor/translate", params, on_answer, source)
  if not sent then
    on_answer({ code = 0, message = "the server has stopped" }, {})
  end
  return id
end

---@param view metaphor.View
---@param translation metaphor.Translation
---@param edits integer
local function display(view, translation, edits)
  view.translation, view.translated_edits = translation, edits
  scratch.set_text(view.buffer, translation.text)
  local shown = targets.of(translation)
  local hint = ""
  if shown.otherForm then
    hint = shown.tidy and " (gs: the paper's form)" or " (gs: tidy)"
  end
  scratch.set_heading(view.buffer, ("%s translated to %s%s"):format(scratch.file_name(view.source), shown.title, hint))
  link.update(view)
end

---@param view metaphor.View
local function refresh(view)
  local edits = view.edits
  -- Translations of a large file would otherwise pile up while someone types.
  if view.request then
    view.client:cancel_request(view.request)
    view.request = nil
  end
  vim.defer_fn(function()
    -- After another edit, the refresh that it asked for has the last word.
    local function is_wanted()
      return views[view.source] == view and view.edits == edits
    end
    if not is_wanted() or view.request then
      return
    end
    view.request = request(view.client, view.source, view.translation.target, function(problem, translation)
      if not is_wanted() then
        return
      end
      view.request = nil
      if problem then
        scratch.set_heading(view.buffer, "Stale: " .. problem.message, "MetaphorStale")
      else
        display(view, translation, edits)
      end
    end)
  end, typing_pause)
end

---@param uri string a source, one of whose imports has changed
function M.imports_changed(uri)
  for source, view in pairs(views) do
    if vim.api.nvim_buf_is_valid(source) and vim.uri_from_bufnr(source) == uri then
      view.edits = view.edits + 1
      refresh(view)
    end
  end
end

---@param translation metaphor.Translation
---@return boolean
local function is_calculus(translation)
  return translation.languageId == "lch" or translation.languageId == "lact"
end

---Ties a view to its source until either goes.
---@param view metaphor.View
local function follow(view)
  local group = vim.api.nvim_create_augroup("metaphor.view." .. view.buffer, {})
  ---@param events string|string[]
  ---@param buffer integer?
  ---@param callback function
  local function on(events, buffer, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
  end

  local function on_edit()
    if views[view.source] ~= view then
      return true -- detaches
    end
    view.edits = view.edits + 1
    refresh(view)
  end
  -- Unlike TextChanged, this also hears of edits made from another window.
  local function listen()
    vim.api.nvim_buf_attach(view.source, false, { on_lines = on_edit, on_reload = on_edit })
  end
  listen()
  -- :edit drops the listeners, and may change the text.
  on("BufReadPost", view.source, function()
    listen()
    on_edit()
  end)

  -- Under another name it may import other files, and the heading changes.
  on("BufFilePost", view.source, on_edit)

  on({ "CursorMoved", "CursorMovedI", "WinEnter" }, nil, function()
    link.update(view)
  end)
  on("BufDelete", view.source, function()
    vim.schedule(function()
      pcall(vim.api.nvim_buf_delete, view.buffer, { force = true })
    end)
  end)
  on("BufWipeout", view.buffer, function()
    if views[view.source] == view then
      views[view.source] = nil
    end
    link.clear(view)
    vim.api.nvim_del_augroup_by_id(group)
  end)
end

---@param client vim.lsp.Client
---@param source integer
---@param translation metaphor.Translation
---@return metaphor.View
local function open(client, source, translation)
  -- The name is the URI that the server sees. It gives hovers but no diagnostics for this scheme.
  local stem = vim.uri_encode(vim.fn.fnamemodify(scratch.file_name(source), ":r"), "rfc2396")
  local buffer = scratch.create(("metaphor-view:/%d/%s.%s.%s"):format(source, stem, translation.target, translation.languageId))
  local previous = views[source]
  local window = previous and vim.fn.win_findbuf(previous.buffer)[1]
  if window then
    vim.api.nvim_win_set_buf(window, buffer)
  else
    vim.api.nvim_open_win(buffer, false, { split = "right", win = math.max(vim.fn.bufwinid(source), 0) })
  end
  if is_calculus(translation) then
    vim.bo[buffer].filetype = translation.languageId
  else
    scratch.highlight_as(buffer, translation.languageId)
  end
  vim.keymap.set("n", "gs", "<Cmd>Metaphor tidy<CR>", { buffer = buffer, desc = "Switch between the tidy form and the paper's" })

  local view = { source = source, buffer = buffer, client = client, edits = 0 }
  views[source] = view
  follow(view)
  return view
end

---Shows a translation beside its source: by default the one that is open, else the server's first.
---@param client vim.lsp.Client
---@param source integer
---@param target string?
function M.show(client, source, target)
  local tick = vim.api.nvim_buf_get_changedtick(source)
  request(client, source, target or (views[source] and views[source].translation.target), function(problem, translation)
    if problem then
      return server.notify(problem.message)
    elseif not vim.api.nvim_buf_is_loaded(source) then
      return
    end
    local view = views[source]
    if not view or view.translation.target ~= translation.target then
      view = open(client, source, translation)
    end
    local edits = view.edits
    view.client = client
    if vim.api.nvim_buf_get_changedtick(source) ~= tick then
      view.edits = edits + 1
    end
    display(view, translation, edits)
    if is_calculus(translation) then
      vim.lsp.buf_attach_client(view.buffer, client.id)
    end
    if target then
      targets.remember_form(targets.of(translation))
    end
    if view.edits ~= edits then
      refresh(view)
    end
  end)
end

return M
