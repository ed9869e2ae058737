---Opens `metaphor step` in a terminal beside the source.
local server = require("metaphor.server")

local M = {}

---The stepper reads a file, so text that is not saved goes to a temporary one.
---@param source integer
---@return string path
local function file_of(source)
  local path = vim.api.nvim_buf_get_name(source)
  if not vim.bo[source].modified and vim.fn.filereadable(path) == 1 then
    return path
  end
  path = vim.fn.tempname() .. "." .. vim.bo[source].filetype
  vim.fn.writefile(vim.api.nvim_buf_get_lines(source, 0, -1, false), path)
  return path
end

---@param source integer
---@param flags table<string, string?> the value of each flag that has one
function M.open(source, flags)
  local command = { server.binary() or "metaphor", "step", "--skip-pure", "--lang=" .. vim.bo[source].filetype }
  for name, value in pairs(flags) do
    table.insert(command, ("--%s=%s"):format(name, value))
  end
  vim.list_extend(command, { "--", file_of(source) })
  -- Two states side by side need the whole width.
  vim.cmd(flags.to and "botright new" or "botright vnew")
  vim.bo.bufhidden = "wipe"
  vim.fn.jobstart(command, { term = true })
  vim.cmd.startinsert()
end

return M
