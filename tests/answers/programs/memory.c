// Loops over fields, strings, lists and tables.
#include <stdlib.h>
#include <string.h>

struct buffer { char *data; size_t used, size; };
struct item { struct item *next; int key; };
struct tree { struct tree *left, *right; };

void pad(struct buffer *b) { while (b->used < b->size) b->data[b->used++] = ' '; }
void clear(struct buffer *b) { memset(b->data, 0, b->size); }
int sum(const int *begin, const int *end) { int total = 0; while (begin < end) total += *begin++; return total; }
const char *skip_spaces(const char *s) { while (*s == ' ') s++; return s; }
int commas(const char *s) { int count = 0; for (size_t i = 0; i < strlen(s); i++) count += s[i] == ','; return count; }
void join(char *out, const char *a, const char *b) { strcpy(out, a); strcat(out, b); }
struct item *lookup(struct item *list, int key) { while (list && list->key != key) list = list->next; return list; }
struct item *reverse(struct item *list) { struct item *done = NULL; while (list) { struct item *next = list->next; list->next = done; done = list; list = next; } return done; }
int has_twins(struct item *list) { for (; list; list = list->next) if (lookup(list->next, list->key)) return 1; return 0; }
int nodes(const struct tree *t) { return t ? 1 + nodes(t->left) + nodes(t->right) : 0; }
void insertion_sort(int *a, int n) { for (int i = 1; i < n; i++) for (int j = i; j > 0 && a[j] < a[j - 1]; j--) { int t = a[j]; a[j] = a[j - 1]; a[j - 1] = t; } }
static int order(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
void sort(int *a, size_t n) { qsort(a, n, sizeof *a, order); }
void by_table(unsigned kind) { static const int widths[] = {1, 2, 4, 8}; for (int i = 0; i < widths[kind % 4]; i++) {} }
void probe(const int *slots, unsigned size, unsigned at) { while (slots[at % size]) at++; }
