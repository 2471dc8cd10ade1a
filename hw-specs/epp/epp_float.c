/* IEEE 754 arithmetic in software, rounded to the nearest even number. gcc calls these routines for
 * `float` and `double`. They are small and not fast, and both formats share them. */
#include "epp.h"

#define HELPER __attribute__((weak))
#define SHARED static __attribute__((noinline, noclone))

/* gcc's own code for these shifts uses counts from 32, which this core misreads. */
uint64_t __ashldi3(uint64_t value, int count), __lshrdi3(uint64_t value, int count);

enum kind { ZERO, FINITE, INFINITE, NOT_A_NUMBER };

/* A finite number is digits * 2^(exponent - 62), and bit 62 of its digits is set. Bit 0 is set if
 * anything was lost below it. */
typedef struct { uint64_t digits; int32_t exponent; enum kind kind; bool negative; } number;

typedef struct { int32_t fraction_bits, bias; } format;
static const format SINGLE = {23, 127}, DOUBLE = {52, 1023};

SHARED uint64_t shifted_right(uint64_t digits, int32_t count) {
    if (count > 63)
        return digits != 0;
    uint64_t kept = __lshrdi3(digits, count);
    return kept | (__ashldi3(kept, count) != digits);
}

SHARED void normalise(number *x) {
    if (!x->digits) {
        x->kind = ZERO;
        return;
    }
    int32_t count = __builtin_clzll(x->digits) - 1;
    x->digits = count < 0 ? shifted_right(x->digits, 1) : __ashldi3(x->digits, count);
    x->exponent -= count;
}

/* `bits` has the sign on top, whatever the format. */
SHARED void unpack(number *x, uint64_t bits, const format *f) {
    int32_t exponent_bits = 32 - __builtin_clz(2 * f->bias + 1);
    int32_t biased = (uint32_t)(bits >> 31) >> (32 - exponent_bits);
    x->negative = bits >> 63;
    x->digits = __ashldi3(bits, exponent_bits + 1) >> 2;
    x->exponent = (biased ? biased : 1) - f->bias;
    x->kind = biased <= 2 * f->bias ? FINITE : x->digits ? NOT_A_NUMBER : INFINITE;
    if (biased)
        x->digits |= 1ull << 62;
    else
        normalise(x);
}

/* Returns the bits without the sign. */
SHARED uint64_t pack(const number *x, const format *f) {
    uint64_t infinity = __ashldi3(2 * f->bias + 1, f->fraction_bits);
    int32_t biased = x->exponent + f->bias;
    if (x->kind == ZERO)
        return 0;
    if (x->kind == NOT_A_NUMBER)
        return infinity | infinity >> 1;
    if (x->kind == INFINITE || biased > 2 * f->bias)
        return infinity;
    /* Two bits below the last one decide the rounding. A carry goes on into the exponent. */
    uint64_t digits = shifted_right(x->digits, 60 - f->fraction_bits + (biased < 1 ? 1 - biased : 0));
    digits = (digits + 1 + (digits >> 2 & 1)) >> 2;
    return digits + (biased < 1 ? 0 : __ashldi3(biased - 1, f->fraction_bits));
}

SHARED void add(number *x, number *y) {
    bool differ = x->negative != y->negative;
    if (x->kind == y->kind && x->kind != FINITE) {
        x->kind = x->kind == INFINITE && differ ? NOT_A_NUMBER : x->kind;
        x->negative &= y->negative;
        return;
    }
    bool y_is_larger = x->kind != y->kind ? y->kind > x->kind
        : x->exponent != y->exponent ? y->exponent > x->exponent : y->digits > x->digits;
    number large = y_is_larger ? *y : *x;
    const number *small = y_is_larger ? x : y;
    if (large.kind == FINITE && small->kind == FINITE) {
        uint64_t aligned = shifted_right(small->digits, large.exponent - small->exponent);
        large.digits += differ ? -aligned : aligned;
        large.negative &= large.digits != 0;
        normalise(&large);
    }
    *x = large;
}

static void subtract(number *x, number *y) {
    y->negative = !y->negative;
    add(x, y);
}

/* Settles the sign and the kind of a product, and says whether its digits are still to be found. */
SHARED bool needs_digits(number *x, const number *y, enum kind factor) {
    x->negative ^= y->negative;
    if (x->kind == FINITE)
        x->kind = factor;
    else if (factor != FINITE && factor != x->kind)
        x->kind = NOT_A_NUMBER;
    return x->kind == FINITE;
}

static void multiply(number *x, number *y) {
    if (!needs_digits(x, y, y->kind))
        return;
    uint32_t x_high = x->digits >> 32, x_low = x->digits, y_high = y->digits >> 32, y_low = y->digits;
    uint64_t low = (uint64_t)x_low * y_low;
    uint64_t middle = (uint64_t)x_high * y_low + (uint64_t)x_low * y_high + (low >> 32);
    x->digits = ((uint64_t)x_high * y_high + (middle >> 32)) | ((uint32_t)(middle | low) != 0);
    x->exponent += y->exponent + 2;
    normalise(x);
}

static void divide(number *x, number *y) {
    if (!needs_digits(x, y, y->kind == ZERO ? INFINITE : y->kind == INFINITE ? ZERO : y->kind))
        return;
    uint64_t rest = x->digits, quotient = 0;
    for (int32_t bit = 0; bit < 58; bit++) {
        bool fits = rest >= y->digits;
        quotient = quotient << 1 | fits;
        rest = (fits ? rest - y->digits : rest) << 1;
    }
    x->digits = quotient << 5 | (rest != 0);
    x->exponent -= y->exponent;
    normalise(x);
}

/* -1, 0 or 1; or `unordered` if either is not a number. */
SHARED int compare(number *x, number *y, int unordered) {
    if (x->kind == NOT_A_NUMBER || y->kind == NOT_A_NUMBER)
        return unordered;
    subtract(x, y);
    /* Only two equal infinities have no difference. */
    return x->kind == ZERO || x->kind == NOT_A_NUMBER ? 0 : x->negative ? -1 : 1;
}

SHARED void from_whole(number *x, uint64_t value, bool is_signed) {
    x->negative = is_signed && (int64_t)value < 0;
    x->digits = x->negative ? -value : value;
    x->exponent = 62;
    x->kind = FINITE;
    normalise(x);
}

/* C leaves the result open if it does not fit. */
SHARED uint64_t to_whole(const number *x) {
    if (x->kind != FINITE || x->exponent < 0 || x->exponent > 63)
        return 0;
    uint64_t size = __lshrdi3(x->digits << 1, 63 - x->exponent);
    return x->negative ? -size : size;
}

SHARED void read_float(number *x, float value) {
    union { float value; uint32_t bits; } both = {.value = value};
    unpack(x, (uint64_t)both.bits << 32, &SINGLE);
}

SHARED void read_double(number *x, double value) {
    union { double value; uint64_t bits; } both = {.value = value};
    unpack(x, both.bits, &DOUBLE);
}

SHARED float as_float(const number *x) {
    union { float value; uint32_t bits; } both = {.bits = pack(x, &SINGLE) | (uint32_t)x->negative << 31};
    return both.value;
}

SHARED double as_double(const number *x) {
    union { double value; uint64_t bits; } both = {.bits = pack(x, &DOUBLE) | (uint64_t)x->negative << 63};
    return both.value;
}

#define READ_BOTH(type) number x, y; read_##type(&x, a); read_##type(&y, b)
#define OPERATION(type, name, operate) \
    HELPER type name(type a, type b) { READ_BOTH(type); operate(&x, &y); return as_##type(&x); }
#define COMPARISON(type, name, unordered) \
    HELPER int name(type a, type b) { READ_BOTH(type); return compare(&x, &y, unordered); }
#define CONVERSIONS(type, whole, is_signed, from, to) \
    HELPER type from(whole a) { number x; from_whole(&x, a, is_signed); return as_##type(&x); } \
    HELPER whole to(type a) { number x; read_##type(&x, a); return to_whole(&x); }

#define ROUTINES(type, mode) \
    OPERATION(type, __add##mode##3, add) \
    OPERATION(type, __sub##mode##3, subtract) \
    OPERATION(type, __mul##mode##3, multiply) \
    OPERATION(type, __div##mode##3, divide) \
    COMPARISON(type, __eq##mode##2, 1) \
    COMPARISON(type, __ne##mode##2, 1) \
    COMPARISON(type, __lt##mode##2, 1) \
    COMPARISON(type, __le##mode##2, 1) \
    COMPARISON(type, __gt##mode##2, -1) \
    COMPARISON(type, __ge##mode##2, -1) \
    HELPER int __unord##mode##2(type a, type b) { READ_BOTH(type); return compare(&x, &y, 2) == 2; } \
    CONVERSIONS(type, int32_t, true, __floatsi##mode, __fix##mode##si) \
    CONVERSIONS(type, uint32_t, false, __floatunsi##mode, __fixuns##mode##si) \
    CONVERSIONS(type, int64_t, true, __floatdi##mode, __fix##mode##di) \
    CONVERSIONS(type, uint64_t, false, __floatundi##mode, __fixuns##mode##di)

ROUTINES(float, sf)
ROUTINES(double, df)

HELPER double __extendsfdf2(float a) { number x; read_float(&x, a); return as_double(&x); }
HELPER float __truncdfsf2(double a) { number x; read_double(&x, a); return as_float(&x); }
