void tick(int); void f(int n){while(n>0){tick(64);tick(-64);n--;}}
