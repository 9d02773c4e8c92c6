struct node { struct node *parent, *last_child; };

struct node *top(struct node *n) {
  while (n->parent)
    n = n->parent;
  return n->last_child;
}
