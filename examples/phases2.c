// z turns negative, then y, then x. No condition of the program names these three phases.
void phases2(int x, int y, int z) {
  while (x >= 0) {
    x += y;
    y += z;
    z--;
  }
}
