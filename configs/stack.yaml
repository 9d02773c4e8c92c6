# The stack of a firmware, and its limit. For `phasebound analyze` and `phasebound compare`.
cost: stack
# What the functions without a body take, with all that they call.
stack-frames:
  uart_read: 40
limits:
  serial_task: 512
