---Lights up the node under the cursor together with its counterpart, in a view and the files that it came from.
local source_map = require("metaphor.source_map")

local M = {}

---Each view has its own, since two may light up one imported file.
---@param view metaphor.View
---@return integer
local function namespace_of(view)
  return vim.api.nvim_create_namespace("metaphor.link." .. view.source)
end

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
  for _, buffer in ipairs(view.lit or {}) do
    if vim.api.nvim_buf_is_valid(buffer) then
      vim.api.nvim_buf_clear_namespace(buffer, namespace_of(view), 0, -1)
    end
  end
end

---The files that a view came from, each with its buffer if it is loaded.
---@param view metaphor.View
---@return metaphor.Origin[]
local function origins_of(view)
  local origins = { { buffer = view.source, mappings = view.translation.mappings } }
  local loaded = {}
  for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
    loaded[vim.uri_to_fname(vim.uri_from_bufnr(buffer))] = buffer
  end
  for _, file in ipairs(view.translation.imported or {}) do
    table.insert(origins, { buffer = loaded[vim.uri_to_fname(file.uri)], mappings = file.mappings })
  end
  return origins
end

---@param view metaphor.View
function M.update(view)
  M.clear(view)
  view.lit = nil
  local current = vim.api.nvim_get_current_buf()
  local side = current == view.buffer and "output" or "source"
  local origins = vim.tbl_filter(function(origin)
    return side == "output" or origin.buffer == current
  end, origins_of(view))
  -- An edit moves a source away from under the mappings.
  if #origins == 0 or view.translated_edits ~= view.edits then
    return
  end

  local encoding = view.client.offset_encoding
  local cursor = vim.lsp.util.make_position_params(0, encoding).position
  local link = source_map.link_at(origins, side, cursor)
  view.lit = { view.buffer, link.buffer }
  for _, buffer in ipairs(view.lit) do
    local ranges = buffer == view.buffer and link.output or link.source
    for _, range in ipairs(ranges) do
      local start, finish = locate(buffer, range.start, encoding), locate(buffer, range["end"], encoding)
      vim.hl.range(buffer, namespace_of(view), "MetaphorLinked", start, finish)
    end
    if buffer ~= current then
      reveal(buffer, ranges)
    end
  end
end

return M
