// C++ with a global object, virtual calls and `new`. Returns 42 if `twice` doubles.
#include <epp.h>

extern "C" int twice(int);

struct Term {
    virtual int value() const = 0;
    virtual ~Term() {}
};

struct Doubled : Term {
    int half;
    explicit Doubled(int half) : half(half) {}
    int value() const override { return twice(half); }
};

static Doubled global(twice(10));

int main() {
    Term *volatile made = new Doubled(1);
    int sum = global.value() + made->value();
    delete made;
    return sum;
}
