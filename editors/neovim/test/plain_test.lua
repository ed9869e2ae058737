-- The server alone, in a Neovim that knows nothing of Metaphor.
local test, equal = ...
local Editor = require("editor")

test("translating twice with no plugin leaves exactly the new text", function()
  local editor = Editor.start({ plugin = false }):open("one.lact", "def main = send 111 self")
  editor:code_action("^Translate")
  editor:window({ filetype = "lch", text = "give 111" })
  editor:keys(":s/111/2/<CR>")
  editor:window({ filetype = "lact", text = "send 2" })
  editor:code_action("^Translate")
  equal(editor:window({ filetype = "lch", text = "give 2" }).text:find("111"), nil)
  equal(#editor:windows(), 2)
  equal(editor:call(function()
    return vim.fn.getbufvar(vim.fn.winbufnr(vim.fn.winnr() == 1 and 2 or 1), "&modified")
  end), 0)
end)

test("running twice with no plugin shows the new output", function()
  local editor = Editor.start({ plugin = false }):open("one.lact", "def main = 111")
  local run = ':lua vim.lsp.get_clients()[1]:exec_cmd({ command = "metaphor.run", arguments = { vim.uri_from_bufnr(0) } })<CR>'
  editor:keys(run)
  editor:window({ name = "one.run.txt", text = "111" })
  editor:keys(":s/111/2/<CR>" .. run)
  equal(editor:window({ name = "one.run.txt", text = "2" }).text, "2")
end)

test("Debian's Neovim 0.7 gets the translation's path in a message", function()
  local editor = Editor.start({ program = vim.env.OLD_NVIM or "/usr/bin/nvim", plugin = false })
  equal(editor:call(function()
    return vim.version().minor
  end), 7)
  editor:fix_a_mistake_and_hover()
  editor:code_action("^Translate")
  local path = editor:eventually("a path", function()
    return editor:messages():match("/%S+%.lch")
  end)
  assert(table.concat(vim.fn.readfile(path), "\n"):find("case take ch {", 1, true))

  editor:keys((":split %s<CR><C-w>p:%%s/Push(5)/Push(6)/<CR>"):format(path))
  editor:window({ filetype = "lact", text = "Push(6)" })
  editor:code_action("^Translate")
  local view = editor:window({ filetype = "lch", text = "give Push(6)" })
  editor:eventually("the same text on disk", function()
    return table.concat(vim.fn.readfile(path), "\n") == view.text
  end)
end)
