---Finds the counterparts of a place in a source or in its translation.
local M = {}

---@alias metaphor.Side "source"|"output"
---@alias metaphor.Mapping table<metaphor.Side, lsp.Range>
---@alias metaphor.Origin { buffer: integer?, mappings: metaphor.Mapping[] } what came from one file

---@param a lsp.Position
---@param b lsp.Position
---@return boolean
local function before(a, b)
  return a.line < b.line or (a.line == b.line and a.character < b.character)
end

---@param outer lsp.Range
---@param inner lsp.Range
---@return boolean
local function contains(outer, inner)
  return not before(inner.start, outer.start) and not before(outer["end"], inner["end"])
end

---The innermost node at a position on either side: its piece of the source, and the pieces that it became.
---@param origins metaphor.Origin[]
---@param side metaphor.Side
---@param position lsp.Position
---@return { buffer: integer?, source: lsp.Range[], output: lsp.Range[] }
function M.link_at(origins, side, position)
  local innermost, origin ---@type metaphor.Mapping?, metaphor.Origin
  for _, candidate in ipairs(origins) do
    for _, mapping in ipairs(candidate.mappings) do
      local range = mapping[side]
      local holds_position = not before(position, range.start) and before(position, range["end"])
      if holds_position and (not innermost or contains(innermost[side], range)) then
        innermost, origin = mapping, candidate
      end
    end
  end
  if not innermost then
    return { source = {}, output = {} }
  end

  local outputs = {}
  for _, mapping in ipairs(origin.mappings) do
    if contains(mapping.source, innermost.source) and contains(innermost.source, mapping.source) then
      table.insert(outputs, mapping.output)
    end
  end
  table.sort(outputs, function(a, b)
    return before(a.start, b.start)
  end)
  return { buffer = origin.buffer, source = { innermost.source }, output = outputs }
end

return M
