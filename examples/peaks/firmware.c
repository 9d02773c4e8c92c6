// A task that reads frames from a serial line, and checks their nested records.
#include <stddef.h>

int uart_read(unsigned char *data, size_t size);

static int check(const unsigned char *record, int depth) {
  if (depth > 4)
    return 0;
  for (int i = 0; i < (record[0] & 3); i++)
    if (!check(record + 1 + 4 * i, depth + 1))
      return 0;
  return 1;
}

void serial_task(void) {
  unsigned char frame[128];
  while (uart_read(frame, sizeof frame) > 0 && check(frame, 0)) {
  }
}
