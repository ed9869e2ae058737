local test, equal = ...
local Editor = require("editor")

local function translated(name, text)
  local editor = Editor.start():open(name, text)
  editor:keys(":Metaphor translate<CR>")
  editor:window({ heading = name .. " translated to" })
  return editor
end

-- Waits until the lit text in a window, by its number, matches a pattern.
local function lit(editor, window, pattern)
  editor:eventually(("%s lit in window %d"):format(pattern, window), function()
    local text = editor:call(function(number)
      local buffer, pieces = vim.fn.winbufnr(number), {}
      local namespace = vim.api.nvim_create_namespace("metaphor.link")
      for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, { details = true })) do
        vim.list_extend(pieces, vim.api.nvim_buf_get_text(buffer, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {}))
      end
      return table.concat(pieces, " ")
    end, window)
    return text:find(pattern)
  end)
end

test("the view is read-only, follows unsaved edits and says when it is stale", function()
  local editor = translated("stack.lact")
  editor:window({ filetype = "lch", modifiable = false, focused = false, text = "give Push(5) s" })
  editor:keys("/Push(5<CR>f5r7")
  editor:window({ filetype = "lch", text = "give Push(7) s" })
  editor:keys("a +<Esc>")
  editor:window({ heading = "Stale", text = "give Push(7) s" })
  lit(editor, 2, "^$")
  editor:keys("a 1<Esc>")
  editor:window({ heading = "translated to channels", text = "give Push(7 + 1) s" })
  editor:keys(":edit!<CR>")
  editor:window({ heading = "translated to channels", text = "give Push(5) s" })
  editor:keys("/Push(5<CR>f5r8")
  editor:window({ filetype = "lch", text = "give Push(8) s" })
end)

test("spawn lights up the fork that it became, and the reverse", function()
  local editor = translated("stack.lact")
  editor:keys("/spawn<CR>")
  lit(editor, 2, "^%(?let chMb = newCh in.*fork stack")
  editor:keys("<C-w>lgg/give Push<CR>")
  lit(editor, 1, "^send Push%(5%) s$")
  editor:keys("/fork<CR>")
  lit(editor, 1, "^spawn stack%(%[%]%)$")
  editor:keys("q")
  lit(editor, 1, "^$")
end)

test("the link is exact after wide characters, and scrolls the other side", function()
  local editor = translated("wide.lact", ("// filler\n"):rep(100) .. 'def main = print("😋λ"); send "é" self')
  editor:keys("/send<CR>")
  lit(editor, 2, '^give "é" ch$')
  assert(editor:call(function()
    return vim.fn.line("w$", vim.fn.win_getid(2)) > 100
  end))
end)

test("hover works in the view, whatever the file is called", function()
  local editor = translated("100%{1+1} стек.lact", Editor.case("stack.lact"))
  editor:keys("<C-w>l/def stack<CR>wK")
  editor:window({ floating = true, text = "ChanRef(Op(a))" })
end)

test("the view switches in place among the translations that apply, and saves a copy", function()
  local editor = translated("stack.lch")
  equal(editor:call(function()
    return vim.fn.getcompletion("Metaphor translate act", "cmdline")
  end), { "actors", "actors-wait" })
  editor:keys(":Metaphor translate one-channel-type<CR>")
  editor:window({ name = "one-channel-type", filetype = "lch" })
  editor:call(function()
    vim.ui.select = function(targets, _, on_choice)
      on_choice(targets[2])
    end
  end)
  editor:keys(":Metaphor switch<CR>")
  local view = editor:window({ name = "actors-wait", filetype = "lact", text = "wait" })
  equal(#editor:windows(), 2)

  editor:keys("<C-w>l:Metaphor save<CR>")
  local copy = editor:eventually("the copy", function()
    return vim.fn.glob(editor.home .. "/*.lact", false, true)[1]
  end)
  editor:shows_message(vim.fs.basename(copy))
  equal(table.concat(vim.fn.readfile(copy), "\n"), view.text)
end)

test("a closed view opens again, and goes with its source", function()
  local editor = translated("stack.lact")
  editor:keys(":only<CR>:%s/Push(5)/Push(6)/<CR>:Metaphor<CR>")
  editor:window({ filetype = "lch", text = "give Push(6) s" })
  editor:keys(":bdelete!<CR>")
  editor:eventually("the view go", function()
    return not vim.inspect(editor:windows()):find("metaphor%-view")
  end)
end)

test("a file with errors says why it cannot be translated", function()
  local editor = Editor.start():open("bad.lact", "def main = 1 + true")
  editor:keys(":Metaphor translate<CR>")
  editor:shows_message("error")
  equal(#editor:windows(), 1)
end)
