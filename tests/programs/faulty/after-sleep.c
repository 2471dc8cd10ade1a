#include <epp.h>
int16_t halves[8], *volatile middle = halves + 4;
int main(void) {
    epp_receive();
    int value;
    __asm__("lha %0, -2(%1)" : "=r"(value) : "b"(middle)); /* error: negative-displacement */
    epp_send(value);
    return 0;
}
