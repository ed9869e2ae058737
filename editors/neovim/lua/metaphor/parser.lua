---Builds the tree-sitter parser from the clone that this plugin lies in.
local M = {}

---@return string? problem why tree-sitter cannot highlight a program
function M.problem()
  local loaded, found = pcall(vim.treesitter.language.add, "metaphor")
  if loaded and not found then
    return "the tree-sitter parser is not built"
  end
  local valid, query = pcall(vim.treesitter.query.get, "metaphor", "highlights")
  if not (loaded and valid and query) then
    return "the tree-sitter parser does not match the plugin's queries"
  end
end

---Compiles the parser into Neovim's data folder.
---@return string? path
---@return string? problem
function M.build()
  local this_file = vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2))
  local grammar = vim.fs.normalize(this_file .. "/../../../../../syntax/internal/cst")
  local source = grammar .. "/parser.c"
  if not vim.uv.fs_stat(source) then
    return nil, "there is no parser.c in " .. grammar .. ". Load the plugin from a whole clone of Metaphor"
  end
  local compiler = vim.split(vim.env.CC or "cc", " ", { trimempty = true })
  if vim.fn.executable(compiler[1]) == 0 then
    return nil, ("the C compiler `%s` was not found. Install one, or name it in $CC"):format(compiler[1])
  end

  local path = vim.fs.joinpath(vim.fn.stdpath("data"), "site/parser/metaphor.so")
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  -- Writing over a library would crash every Neovim that has loaded it.
  local fresh = path .. ".new"
  local command = vim.list_extend(compiler, { "-shared", "-fPIC", "-O2", "-I", grammar, "-o", fresh, source })
  local result = vim.system(command, { text = true }):wait()
  if result.code ~= 0 then
    return nil, "the parser did not compile:\n" .. result.stderr
  end
  local renamed, problem = vim.uv.fs_rename(fresh, path)
  return renamed and path, problem
end

return M
