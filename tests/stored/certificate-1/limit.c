int ready(void);

void wait(void) {
  while (!ready()) {
  }
}
