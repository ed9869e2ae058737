local test, equal = ...
local Editor = require("editor")

local home_with_parser = vim.fn.tempname()

local function with_parser()
  if not vim.uv.fs_stat(home_with_parser) then
    local builder = Editor.start({ home = home_with_parser })
    builder:keys(":Metaphor build-parser<CR>")
    builder:shows_message("Metaphor: built")
  end
  return Editor.start({ home = home_with_parser })
end

-- The captures of one of our queries in the current buffer, as "capture text's first line".
local function captures(editor, name)
  return editor:call(function(query_name)
    local query, found = vim.treesitter.query.get("metaphor", query_name), {}
    for id, node in query:iter_captures(vim.treesitter.get_parser():parse()[1]:root(), 0) do
      found[query.captures[id] .. " " .. vim.treesitter.get_node_text(node, 0):match("[^\n]*")] = true
    end
    return found
  end, name)
end

test("the built parser highlights a program", function()
  local editor = with_parser():open("colours.lact", table.concat({
    "type Op(a) = Push(a) // note",
    'def go(n: Int) : Unit -{Op(Int)}-> Int ≜ λu. send Push(n) self; print("x"); buffer',
    "config new c in actor c { go(1) }",
  }, "\n"))
  for text, wanted in pairs({
    ["type"] = "keyword.type",
    ["Op(a"] = "type.definition",
    ["Push(n"] = "constructor",
    ["// note"] = "comment",
    ["go(n"] = "function",
    ["n: Int"] = "variable.parameter",
    ["Unit"] = "type.builtin",
    ["-{"] = "operator",
    ["λ"] = "keyword.function",
    ["send"] = "function.builtin",
    ["print"] = "function.call",
    ['"x"'] = "string",
    ["buffer"] = "variable",
    ["actor"] = "keyword",
  }) do
    local found = editor:call(function(needle)
      vim.treesitter.get_parser():parse()
      local row, column = unpack(vim.fn.searchpos("\\V" .. needle, "cnw"))
      local here = vim.treesitter.get_captures_at_pos(0, row - 1, column - 1)
      return here[#here].capture
    end, text)
    equal({ text, found }, { text, wanted })
  end
end)

test("the queries fold and indent definitions and arms", function()
  local editor = with_parser():open("stack.lact")
  equal(editor:call(function()
    vim.wo.foldmethod, vim.wo.foldexpr = "expr", "v:lua.vim.treesitter.foldexpr()"
    return vim.tbl_map(function(text)
      return vim.fn.foldlevel(vim.fn.search(text, "nw"))
    end, { "^type Op", "^def stack", "case receive", "| Pop(client)", "case items" })
  end), { 0, 1, 2, 3, 4 })
  local indents = captures(editor, "indents")
  assert(indents["indent.begin def stack(items) ="] and indents["indent.begin Pop(client) ->"] and indents["indent.branch ]"])
end)

test("without the parser a program is still highlighted", function()
  local editor = Editor.start():open("stack.lact")
  equal(editor:call(function()
    return vim.tbl_map(function(text)
      local row, column = unpack(vim.fn.searchpos(text, "nw"))
      return vim.fn.synIDattr(vim.fn.synID(row, column, 1), "name")
    end, { "^def", "spawn", "concurrent", "Pop(self" })
  end), { "metaphorKeyword", "metaphorCommunication", "metaphorComment", "metaphorType" })
end)

test("typing a program indents it in the formatter's style", function()
  local program = Editor.case("stack.lact")
  local editor = Editor.start():open("typed.lact", "")
  editor:keys("i" .. program:gsub("\n +", "\n"):gsub("\n", "<CR>") .. "<Esc>")
  equal(editor:window({ text = "client(spawn stack([]))" }).text, program)
end)

test("as, closed and after are keywords only in the head of an arm", function()
  local marked = vim.fn.readfile(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)) .. "/../../test/contextual.txt")
  for _, editor in ipairs({ with_parser(), Editor.start() }) do
    equal(editor:open("words.lch", table.concat(marked, "\n"):lower()):call(function()
      local function is_keyword(row, column)
        if not vim.b.ts_highlight then
          local group = vim.fn.synIDattr(vim.fn.synID(row, column, 1), "name")
          return group == "metaphorConditional" or group == "metaphorCommunication"
        end
        vim.treesitter.get_parser():parse()
        local capture = table.remove(vim.treesitter.get_captures_at_pos(0, row - 1, column - 1)).capture
        return capture == "keyword.conditional" or capture == "function.builtin"
      end
      local lines = vim.fn.getline(1, "$")
      for row, line in ipairs(lines) do
        lines[row] = line:gsub("()(%a+)", function(column, word)
          return vim.list_contains({ "as", "closed", "after" }, word) and is_keyword(row, column) and word:upper() or word
        end)
      end
      return lines
    end), marked)
  end
end)

test("the arms of a choice fold, and are indented as they are typed", function()
  local program = "def f(c) =\n  if true then\n    choose {\n    | take c as x ->\n        x\n    | else ->\n        0\n    }\n  else 1"
  local editor = with_parser():open("typed.lch", "")
  editor:keys("i" .. program:gsub("\n +", "\n"):gsub("\n", "<CR>") .. "<Esc>")
  equal(editor:window({ text = " 1" }).text, program)
  local folds = captures(editor, "folds")
  assert(folds["fold choose {"] and folds["fold take c as x ->"] and captures(editor, "indents")["indent.begin else ->"])
end)

test("the step after a when goes back to its level", function()
  local program = "def f(a) =\n  when a then\n    when a then\n      one;\n  when a then (\n    two;\n    three\n  );\n  four"
  local editor = Editor.start():open("typed.lch", "")
  editor:keys("i" .. program:gsub("\n +", "\n"):gsub("\n", "<CR>") .. "<Esc>")
  equal(editor:window({ text = "four" }).text, program)
end)
