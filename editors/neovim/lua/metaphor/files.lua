---What the server needs to know of other files than the one at hand.
local server = require("metaphor.server")

local M = {}

---Neovim watches a workspace by visiting every folder in it, and does nothing else meanwhile.
local most_watched_folders = 1000

local most_watched_entries = 20000

---@param root string?
---@return boolean
function M.worth_watching(root)
  if not root then
    return false
  end
  local folders, entries = 0, 0
  for _, kind in vim.fs.dir(root, { depth = 100 }) do
    folders, entries = folders + (kind == "directory" and 1 or 0), entries + 1
    if folders > most_watched_folders or entries > most_watched_entries then
      return false
    end
  end
  return true
end

---Has the servers look at the disk again.
function M.look_again()
  for _, client in ipairs(vim.lsp.get_clients({ name = "metaphor" })) do
    client:notify("workspace/didChangeWatchedFiles", { changes = {} })
  end
end

---Fills the buffer of a module of the standard library, which is inside the server.
---@param buffer integer
function M.read_library(buffer)
  local uri = vim.api.nvim_buf_get_name(buffer)
  local client = vim.lsp.get_clients({ name = "metaphor" })[1]
  local answer = client and client:request_sync("metaphor/source", { textDocument = { uri = uri } }, 5000, buffer)
  vim.bo[buffer].buftype, vim.bo[buffer].swapfile, vim.bo[buffer].modifiable = "nofile", false, false
  if not (answer and answer.result) then
    return server.notify(answer and answer.err and answer.err.message or "open a .lch or .lact file first, to start the server")
  end
  require("metaphor.scratch").set_text(buffer, answer.result.text)
  vim.bo[buffer].filetype = vim.fn.fnamemodify(uri, ":e")
  vim.lsp.buf_attach_client(buffer, client.id)
end

---Renames a source's file, and mends the imports of it and in it.
---@param client vim.lsp.Client
---@param source integer
---@param path string?
function M.move(client, source, path)
  local from, to = vim.api.nvim_buf_get_name(source), path and vim.fs.normalize(vim.fn.fnamemodify(path, ":p"))
  if not to then
    return server.notify("write the file's new path after `move`")
  elseif not vim.uv.fs_stat(from) then
    return server.notify("write this file first")
  elseif vim.uv.fs_stat(to) or vim.fn.bufloaded(to) == 1 then
    return server.notify(path .. " exists already")
  end
  local params = { files = { { oldUri = vim.uri_from_fname(from), newUri = vim.uri_from_fname(to) } } }
  local answer = client:request_sync("workspace/willRenameFiles", params, 30000, source)
  if not answer or answer.err then
    return server.notify(answer and answer.err.message or "the server did not answer")
  end
  if answer.result then
    vim.lsp.util.apply_workspace_edit(answer.result, client.offset_encoding)
  end
  vim.lsp.util.rename(from, to)
  client:notify("workspace/didRenameFiles", params)
end

return M
