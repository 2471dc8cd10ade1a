#include <epp.h>

int counts[2] = {1, 2};

int main(void) {
    counts[1] = *(volatile int *)0x70000000;
    epp_assert(counts[1] == 12345);
    return 0;
}
