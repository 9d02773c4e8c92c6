# What the analysis cannot see in a C program. An answer lists each statement that it uses as an assumption.
function-costs:
  send(data, n): 2*n + 1
  log_line(text): length(text)
function-changes:
  send: nothing
  receive(data, n): data
# loop-limits:
#   parse.c:41: 100
# call-limits:
#   parse_value: 1000
