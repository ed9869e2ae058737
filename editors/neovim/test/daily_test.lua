-- What must work both with the plugin and without it.
local test, equal = ...
local Editor = require("editor")

local function test_both(name, body)
  for way, plugin in pairs({ ["the plugin"] = true, ["no plugin"] = false }) do
    test(name .. ", with " .. way, function()
      body(Editor.start({ plugin = plugin }))
    end)
  end
end

local function finds_symbol(editor, name)
  editor:keys((":lua vim.lsp.buf.workspace_symbol(%q)<CR>"):format(name))
  editor:window({ filetype = "qf", text = "] " .. name })
end

test_both("the rarer translations are one step away", function(editor)
  editor:open("stack.lact")
  editor:call(function()
    vim.ui.select = function(items, options, on_choice)
      on_choice(vim.iter(items):find(function(item)
        return options.format_item(item):find("^More") or options.format_item(item):find("^the fine")
      end))
    end
  end)
  editor:keys(":lua vim.lsp.buf.code_action()<CR>")
  editor:window({ name = "core.lact", text = "<= receive" })
end)

test_both("see a mistake, mend it, hover, translate, edit and translate again", function(editor)
  editor:fix_a_mistake_and_hover()
  editor:code_action("^Translate")
  editor:window({ filetype = "lch", text = "give Push(5) s", focused = false })
  editor:keys(":%s/Push(5)/Push(6)/<CR>")
  editor:window({ name = "stack.lact", text = "Push(6)", focused = true })
  editor:code_action("^Translate")
  editor:window({ filetype = "lch", text = "give Push(6) s", focused = false })
  equal(#editor:windows(), 2)
end)

test_both("Run, Explore and Verify are code actions", function(editor)
  editor:open("stack.lact"):keys("/def main<CR>")
  for _, step in ipairs({ { "^Run", "Some(5)" }, { "^Explore", "1 outcome" }, { "^Verify", "channels" } }) do
    editor:code_action(step[1])
    editor:window({ text = step[2], filetype = editor.plugin and "" or "text", focused = false })
  end
end)

test_both("hidden buffers show their errors", function(editor)
  editor:open("first.lact", "def main = 1"):keys("A + true<Esc>")
  editor:diagnostics({ "type-mismatch" })
  editor:write("a.lact", "def main = 1 + true")
  editor:write("b.lact", "def main = 1")
  editor:keys(":edit a.lact | edit b.lact<CR>")
  editor:diagnostics({ "type-mismatch" }, "a.lact")

  editor:keys(":bufdo s/1.*/2/<CR>")
  editor:diagnostics({}, "first.lact")
  editor:diagnostics({}, "a.lact")
  editor:keys(":bufdo s/2/2 + true/<CR>")
  for _, name in ipairs({ "first.lact", "a.lact", "b.lact" }) do
    editor:diagnostics({ "type-mismatch" }, name)
  end
end)

test_both("workspace symbols include closed files", function(editor)
  editor:write("other/closed.lch", "def faraway = 1")
  finds_symbol(editor:open("here/one.lact", "def main = 1"), "faraway")
end)

test("the workspace is the repository, or else the folder of a file from elsewhere", function()
  local editor = Editor.start()
  editor:write("repository/.git/HEAD", "")
  editor:write("repository/closed.lch", "def above = 1")
  editor:write("loose/closed.lch", "def beside = 1")
  editor:write("repository/inner/one.lact", "")
  editor:keys(":cd repository/inner | edit one.lact | Metaphor run<CR>")
  editor:window({ heading = "one.lact [" })
  finds_symbol(editor, "above")
  editor:write("loose/two.lact", "")
  editor:keys(":cclose | 1wincmd w | edit ../../loose/two.lact | Metaphor run<CR>")
  editor:window({ heading = "two.lact [" })
  finds_symbol(editor, "beside")
end)

test_both("signature help marks the parameter in a label that is not ASCII", function(editor)
  editor:open("mix.lact", 'def mix(α: Int, β: String, γ: Bool) = α\ndef main = mix(1, "b", true)')
  editor:keys("/true<CR>:lua vim.lsp.buf.signature_help()<CR>")
  editor:window({ floating = true, text = "mix(" })
  equal(editor:call(function()
    local buffer = vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview)
    local mark = vim.iter(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })):find(function(found)
      return found[4].hl_group == "LspSignatureActiveParameter"
    end)
    return vim.api.nvim_buf_get_text(buffer, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {})
  end), { "γ: Bool" })
end)
