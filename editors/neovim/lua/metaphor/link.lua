---Lights up the node under the cursor together with its counterpart, in a source and its view.
local source_map = require("metaphor.source_map")

local M = {}

local namespace = vim.api.nvim_create_namespace("metaphor.link")

---@param buffer integer
---@param position lsp.Position
---@param encoding string
---@return integer[] row_and_byte
local function locate(buffer, position, encoding)
  local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1] or ""
  return { position.line, vim.str_byteindex(line, encoding, position.character, false) }
end

---Scrolls the windows of a buffer in which none of the ranges starts.
---@param buffer integer
---@param ranges lsp.Range[]
local function reveal(buffer, ranges)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    local top, bottom = vim.fn.line("w0", window), vim.fn.line("w$", window)
    local in_sight = vim.iter(ranges):any(function(range)
      return top <= range.start.line + 1 and range.start.line + 1 <= bottom
    end)
    if ranges[1] and not in_sight then
      vim.api.nvim_win_set_cursor(window, { ranges[1].start.line + 1, 0 })
    end
  end
end

---@param view metaphor.View
function M.clear(view)
  for _, buffer in ipairs({ view.source, view.buffer }) do
    if vim.api.nvim_buf_is_valid(buffer) then
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    end
  end
end

---@param view metaphor.View
function M.update(view)
  M.clear(view)
  local current = vim.api.nvim_get_current_buf()
  local side = current == view.source and "source" or current == view.buffer and "output"
  -- An edit moves the source away from under the mappings.
  if not side or view.translated_edits ~= view.edits then
    return
  end

  local encoding = view.client.offset_encoding
  local cursor = vim.lsp.util.make_position_params(0, encoding).position
  local link = source_map.link_at(view.translation.mappings, side, cursor)
  for buffer, ranges in pairs({ [view.source] = link.source, [view.buffer] = link.output }) do
    for _, range in ipairs(ranges) do
      vim.hl.range(buffer, namespace, "MetaphorLinked", locate(buffer, range.start, encoding), locate(buffer, range["end"], encoding))
    end
    if buffer ~= current then
      reveal(buffer, ranges)
    end
  end
end

return M
