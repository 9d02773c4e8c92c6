// Looks up n keys in a table with open addressing.
static int slot(const int *table, int mask, int key) {
  int at = key & mask;
  while (table[at] != 0 && table[at] != key)
    at = (at + 1) & mask;
  return at;
}

int count(const int *table, int mask, const int *keys, int n) {
  int found = 0;
  for (int i = 0; i < n; i++)
    found += table[slot(table, mask, keys[i])] != 0;
  return found;
}
