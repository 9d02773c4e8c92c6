// This and the next four are the examples of Doménech, Gallagher and Genaim (2019), written in C.
// y climbs to z, and only then does x fall.
void phases1(int x, int y, int z) {
  while (x > 0) {
    if (y < z)
      y++;
    else
      x--;
  }
}
