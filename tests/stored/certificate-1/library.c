#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int order(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

void report(const char *s, int *a, int n) {
  int x;
  for (int i = 0; i < n; i++) {
    sscanf(s, "%d", &x);
    fputs(s, stdout);
  }
  qsort(a, 8, sizeof *a, order);
}
