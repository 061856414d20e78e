-- Types a mistake, waits for its diagnostic, applies the first quick fix and waits for the diagnostic to go.

local function await(count)
  assert(vim.wait(120000, function() return #vim.diagnostic.get(0) == count end, 20), "gave up waiting")
  return vim.diagnostic.get(0)
end

local function run()
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "/* 😀 */ key.exposeSecret(() => 0);" })
  local shown = await(1)[1]
  vim.api.nvim_win_set_cursor(0, { shown.lnum + 1, shown.col })
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  await(0)
  local lines = vim.api.nvim_buf_get_lines(0, 0, -1, true)
  return { source = shown.source, code = shown.code, line = shown.lnum, byte = shown.col, last = lines[#lines] }
end

local _, result = pcall(run)
io.stdout:write(vim.json.encode(result))
vim.cmd("qall!")
