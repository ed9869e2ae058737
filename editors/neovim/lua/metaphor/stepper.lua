---Opens `metaphor step` in a terminal beside the source.
local server = require("metaphor.server")

local M = {}

---The stepper reads a file, so text that is not saved goes to a temporary one.
---That is hidden in the source's own folder if it can be, so that its imports are found.
---@param source integer
---@return string path
---@return boolean is_temporary
local function file_of(source)
  local path = vim.api.nvim_buf_get_name(source)
  if not vim.bo[source].modified and vim.fn.filereadable(path) == 1 then
    return path, false
  end
  local folder = vim.fs.dirname(path)
  if vim.fn.filewritable(folder) ~= 2 then
    folder = vim.fs.dirname(vim.fn.tempname())
  end
  path = vim.fs.joinpath(folder, (".unsaved-%d.%s"):format(vim.uv.hrtime(), vim.bo[source].filetype))
  vim.fn.writefile(vim.api.nvim_buf_get_lines(source, 0, -1, false), path)
  return path, true
end

---@param source integer
---@param flags table<string, string?> the value of each flag that has one
function M.open(source, flags)
  local command = { server.binary() or "metaphor", "step", "--skip-pure", "--lang=" .. vim.bo[source].filetype }
  for name, value in pairs(flags) do
    table.insert(command, ("--%s=%s"):format(name, value))
  end
  local path, is_temporary = file_of(source)
  vim.list_extend(command, { "--", path })
  -- By its first output, the stepper has read the file.
  local function clean_up()
    if is_temporary then
      vim.fn.delete(path)
    end
  end
  -- Two states side by side need the whole width.
  vim.cmd(flags.to and "botright new" or "botright vnew")
  vim.bo.bufhidden = "wipe"
  vim.fn.jobstart(command, { term = true, on_stdout = clean_up, on_exit = clean_up })
  vim.cmd.startinsert()
end

return M
