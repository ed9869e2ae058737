---Read-only buffers that last as long as a window shows them.
local M = {}

---@param name string
---@return integer buffer
function M.create(name)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, name)
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].undolevels = -1
  vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, desc = "Close this window" })
  return buffer
end

---@param buffer integer
---@param text string
---@param kept? integer how many lines stay before it
function M.set_text(buffer, text, kept)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, kept or 0, -1, false, vim.split(text:gsub("\r?\n$", ""), "\r?\n"))
  vim.bo[buffer].modifiable = false
end

---Highlights a buffer without the FileType event, on which a language's own server and linters would start.
---@param buffer integer
---@param filetype string
function M.highlight_as(buffer, filetype)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("noautocmd setlocal tabstop=4 filetype=" .. filetype)
  end)
  local known, query = pcall(vim.treesitter.query.get, filetype, "highlights")
  if not (known and query and pcall(vim.treesitter.start, buffer, filetype)) then
    vim.bo[buffer].syntax = filetype
  end
end

---Puts a line of plain text above each window of a buffer.
---@param buffer integer
---@param text string
---@param highlight? string
function M.set_heading(buffer, text, highlight)
  -- A % in a file's name or in a message would be evaluated.
  local plain = text:gsub("%c", " "):gsub("%%", "%%%%")
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].winbar = ("%%#%s#%s%%<"):format(highlight or "WinBar", plain)
  end
end

---@param buffer integer
---@return string
function M.file_name(buffer)
  local name = vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
  return name == "" and "untitled" or name
end

return M
