-- Typing key by key. The plugin supplies all indentation.
local test, equal = ...
local Editor = require("editor")

local automatic_completion = [[
vim.api.nvim_create_autocmd("LspAttach", {
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    -- As `:help lsp-autocompletion` says, to have the menu at every letter.
    vim.list_extend(client.server_capabilities.completionProvider.triggerCharacters, vim.split("abcdefghijklmnopqrstuvwxyz", ""))
    vim.lsp.completion.enable(true, client.id, event.buf, { autotrigger = true })
  end,
})]]

local function read(path)
  return table.concat(vim.fn.readfile(Editor.root .. "/" .. path), "\n")
end

local function text(editor)
  return editor:call(function()
    return table.concat(vim.fn.getline(1, "$"), "\n")
  end)
end

local function has_menu(editor)
  return editor:call(function()
    return vim.fn.pumvisible() == 1
  end)
end

-- Types a program into an empty buffer. Wherever the line so far matches one of `menus`, it waits for the menu.
local function type_program(editor, program, menus)
  editor:keys("i")
  for number, line in ipairs(vim.split(program, "\n")) do
    editor:keys(number > 1 and "<CR>" or "")
    local typed = ""
    for key in vim.trim(line):gmatch(".") do
      editor:keys(key == "<" and "<lt>" or key)
      typed = typed .. key
      local menu_is_due = vim.iter(menus):any(function(pattern)
        return typed:find(pattern) ~= nil
      end)
      if menu_is_due then
        editor:eventually("a menu after " .. typed, function()
          return has_menu(editor)
        end)
      end
    end
  end
  editor:keys("<Esc>")
  editor:eventually("the end of typing", function()
    return vim.rpcrequest(editor.job, "nvim_get_mode").mode == "n"
  end)
end

test("the main job, with automatic completion: type a program, see an error, mend it, hover, translate, and edit again", function()
  local program = read("docs/tutorial.md"):match("```lact counter.lact\n(.-)\n```"):gsub("Add%(3%)", "Add(true)")
  local editor = Editor.start({ init = automatic_completion }):open("counter.lact", "")
  type_program(editor, program, { "^| $", "^send $", "%) in$", "^receive$" })
  equal(text(editor), program)
  editor:diagnostics({ "type-mismatch" })
  editor:keys("/true<CR>cw3<Esc>")
  editor:diagnostics({})
  editor:keys("gg/def counter<CR>wK")
  editor:window({ floating = true, text = "Int -{Op}->" })
  editor:keys("l:Metaphor translate<CR>")
  editor:window({ filetype = "lch", text = "give Add(3) c" })
  editor:keys(":1wincmd w<CR>/Add(3)<CR>osend Add(4) c;<Esc>")
  editor:window({ name = "counter.lact", text = "\n  send Add(3) c;\n  send Add(4) c;\n" })
  editor:window({ filetype = "lch", text = "give Add(4) c" })
end)

test("the examples come out as they were typed", function()
  local editor = Editor.start()
  local paths = vim.fn.glob(Editor.root .. "/examples/*.l*", false, true)
  assert(#paths > 0)
  for _, path in ipairs(paths) do
    local name = vim.fs.basename(path)
    local program = read("examples/" .. name)
    type_program(editor:open(name, ""), program, {})
    equal(text(editor), program)
  end
end)

test("a keyword that starts a line places it, and a name that starts like one does not", function()
  local program = "def f(index) =\n  let n =\n    index\n  in\n  if n then\n    index\n  else\n    n\n\nconfig\n  main { f(1) }"
  local editor = Editor.start():open("words.lch", "")
  type_program(editor, program, {})
  equal(text(editor), program)
end)
