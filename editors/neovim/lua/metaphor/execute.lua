---Runs, explores, tests or verifies a buffer, and shows what that printed in a window below.
local scratch = require("metaphor.scratch")

local M = {}

---@class metaphor.Job
---@field client vim.lsp.Client
---@field command_line string
---@field source integer
---@field mode string
---@field lines integer how many it has shown
---@field links metaphor.Link[]
---@field request? integer

---A piece of a report that names either a place or a schedule.
---@class metaphor.Link
---@field range lsp.Range
---@field location? lsp.Location
---@field schedule? string
---@field entry? string the test that the schedule is for

local output ---@type integer?
local running ---@type metaphor.Job?
---The job whose output is on show. If it was cancelled, it may still send what it had found.
local shown ---@type metaphor.Job?
local jobs_started = 0

---@param job metaphor.Job
---@param state string
---@param highlight? string
local function show_state(job, state, highlight)
  scratch.set_heading(output, ("%s [%s]"):format(job.command_line, state), highlight)
end

---@return boolean cancelled false if nothing was running
function M.cancel()
  local job = running
  if not job then
    return false
  end
  running = nil
  job.client:cancel_request(job.request)
  show_state(job, "cancelled")
  return true
end

---@param job metaphor.Job
---@param part { text: string, links?: metaphor.Link[] } whole lines
local function append(job, part)
  if shown ~= job or part.text == "" or not vim.api.nvim_buf_is_valid(output) then
    return
  end
  for _, link in ipairs(part.links or {}) do
    link.range.start.line = link.range.start.line + job.lines
    table.insert(job.links, link)
  end
  local window = vim.fn.bufwinid(output)
  local at_end = window ~= -1 and vim.api.nvim_win_get_cursor(window)[1] >= job.lines
  scratch.set_text(output, part.text, job.lines)
  job.lines = vim.api.nvim_buf_line_count(output)
  if at_end and job.mode == "run" then
    vim.api.nvim_win_set_cursor(window, { job.lines, 0 })
  end
end

---The link on the cursor's line that starts last before the cursor, or else its first.
---@param job metaphor.Job
---@return metaphor.Link?
local function link_at_cursor(job)
  local cursor = vim.lsp.util.make_position_params(0, job.client.offset_encoding).position
  local on_line = vim.tbl_filter(function(link)
    return link.range.start.line == cursor.line
  end, job.links)
  table.sort(on_line, function(a, b)
    return a.range.start.character < b.range.start.character
  end)
  return vim.iter(on_line):rfind(function(link)
    return link.range.start.character <= cursor.character
  end) or on_line[1]
end

local function follow_link()
  local job = shown
  local link = job and link_at_cursor(job)
  if not link then
    return
  end
  if link.location then
    vim.cmd.wincmd("p")
    vim.lsp.util.show_document(link.location, job.client.offset_encoding, { focus = true, reuse_win = true })
    return
  end
  vim.ui.select({ "run", "diagram", "step" }, { prompt = "With this schedule" }, function(subcommand)
    if subcommand then
      require("metaphor.command").run({ subcommand, link.schedule }, job.source, link.entry)
    end
  end)
end

local function open_output()
  if not (output and vim.api.nvim_buf_is_valid(output)) then
    output = scratch.create("metaphor://output")
    vim.keymap.set("n", "<C-c>", M.cancel, { buffer = output, desc = "Cancel the run" })
    vim.keymap.set("n", "<CR>", follow_link, { buffer = output, desc = "Open this place, or use this schedule" })
    vim.api.nvim_create_autocmd("BufWipeout", { buffer = output, callback = M.cancel })
  end
  if vim.fn.bufwinid(output) == -1 then
    vim.api.nvim_open_win(output, false, { split = "below", win = -1, height = math.floor(vim.o.lines / 3), style = "minimal" })
  end
  scratch.set_text(output, "")
end

---Starts a job, in place of any that is running.
---@param client vim.lsp.Client
---@param source integer
---@param mode "run"|"explore"|"test"|"verify"
---@param schedule string?
---@param entry string? the test to run, or to start at
function M.start(client, source, mode, schedule, entry)
  M.cancel()
  open_output()
  -- A schedule may be that of a leak, which a plain run does not mention.
  local leaks = mode == "run" and schedule ~= nil
  local flags = (leaks and "--leaks " or "") .. (schedule and ("--schedule %s "):format(schedule) or "")
  if entry then
    flags = (mode == "test" and "--run '^%s$' " or "--entry %s "):format(entry) .. flags
  end
  local command_line = ("metaphor %s %s%s"):format(mode, flags, scratch.file_name(source))
  local job = { client = client, command_line = command_line, source = source, mode = mode, lines = 0, links = {} }
  running, shown = job, job
  show_state(job, "working; :Metaphor cancel stops it")

  jobs_started = jobs_started + 1
  local token = "metaphor.execute." .. jobs_started
  local parts_token = token .. ".parts"
  vim.api.nvim_create_autocmd("LspProgress", {
    group = vim.api.nvim_create_augroup("metaphor.execute", {}),
    callback = function(event)
      local progress = event.data.params
      if progress.token == parts_token then
        append(job, progress.value)
      elseif running == job and progress.token == token and progress.value.message then
        show_state(job, progress.value.message .. "; :Metaphor cancel stops it")
      end
    end,
  })

  local document = vim.lsp.util.make_text_document_params(source)
  local params = {
    textDocument = document,
    mode = mode,
    entry = entry,
    schedule = schedule,
    leaks = leaks,
    workDoneToken = token,
    partialResultToken = parts_token,
  }
  job.request = select(2, client:request("metaphor/execute", params, function(problem, result)
    if running ~= job then
      return
    end
    running = nil
    append(job, { text = problem and problem.message or result.text })
    if not problem and result.status == 0 then
      show_state(job, "done")
    else
      show_state(job, problem and "failed" or "exit status " .. result.status, "WarningMsg")
    end
  end, source))
end

return M
