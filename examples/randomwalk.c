// A walk between 1 and 2. It is free for n steps, and then it must go down until `credit` is spent.
int __VERIFIER_nondet_int(void);

void randomwalk(int n) {
  int position = 1, credit = 1, free_steps = n;
  while (position >= 1 && position <= 2) {
    int up = __VERIFIER_nondet_int() > 0;
    if (free_steps > 0) {
      free_steps--;
    } else if (credit <= 0) {
      credit = 2;
      free_steps = n;
    } else if (up) {
      return;
    } else {
      credit--;
    }
    position += up ? 1 : -1;
  }
}
