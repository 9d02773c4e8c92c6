// Each row needs a buffer for a while, and leaves a record behind.
#include <stdlib.h>

void rows(char **records, int count, int width) {
  for (int i = 0; i < count; i++) {
    char *buffer = malloc(width);
    if (buffer == NULL)
      return;
    records[i] = malloc(16);
    free(buffer);
  }
}
