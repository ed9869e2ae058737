---Finds the language server, and says what to do when it cannot be used.
local M = {}

---The version of Metaphor's additions to the protocol that this plugin speaks.
local protocol_version = 1

local install = "run `go install ./cmd/metaphor` in a clone of Metaphor"

---@param message string
---@param level? integer
function M.notify(message, level)
  vim.notify("Metaphor: " .. message, level or vim.log.levels.ERROR)
end

---@return boolean
function M.enabled()
  -- Before 0.11.2 Neovim cannot be asked, and the plugin has enabled the server.
  return not vim.lsp.is_enabled or vim.lsp.is_enabled("metaphor")
end

---The folder in which to look for workspace symbols: the marked one above a buffer's file, else the
---working folder if the file is in there, else the file's own.
---@param buffer integer
---@return string
function M.root(buffer)
  local file, working = vim.api.nvim_buf_get_name(buffer), vim.fn.getcwd()
  return vim.fs.root(buffer, vim.lsp.config.metaphor.root_markers)
    or (file == "" or vim.fs.relpath(working, file)) and working
    or vim.fs.dirname(file)
end

---@return string? binary nil if the user starts the server with a function
function M.binary()
  local cmd = vim.lsp.config.metaphor.cmd
  return type(cmd) == "table" and cmd[1] or nil
end

---@return string? advice
function M.missing()
  local binary = M.binary()
  if binary and vim.fn.executable(binary) == 0 then
    return ("the server `%s` was not found. To install it, %s; to say where it is, see :help metaphor-settings"):format(
      binary,
      install
    )
  end
end

---@param client vim.lsp.Client
---@return string? advice
function M.outdated(client)
  if (vim.tbl_get(client.server_capabilities, "experimental", "metaphor", "protocol") or 0) < protocol_version then
    return "the server is too old for this plugin. To update it, " .. install
  end
end

---The client that serves a buffer, or else why there is none.
---@param buffer integer
---@return vim.lsp.Client? client
---@return string? reason
function M.client(buffer)
  local filter = { name = "metaphor", bufnr = buffer }
  -- A command may come right after the file opens, as in `nvim +'Metaphor translate' stack.lact`.
  vim.wait(5000, function()
    return #vim.lsp.get_clients(filter) > 0 or M.missing() ~= nil or not M.enabled()
  end, 10)
  local client = vim.lsp.get_clients(filter)[1]
  if not client then
    return nil, M.missing() or "the server is not running. See :checkhealth metaphor"
  end
  local advice = M.outdated(client)
  return not advice and client or nil, advice
end

return M
