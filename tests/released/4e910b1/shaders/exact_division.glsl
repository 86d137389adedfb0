// Vulkan lets a division be 2.5 units in the last place off, and many GPUs multiply by a reciprocal. This one
// is rounded to the nearest, as IEEE 754 has it, on every device. It is long division on the mantissas.
float divideExactly(float a, float b) {
    uint top = floatBitsToUint(a), bottom = floatBitsToUint(b);
    int topExponent = int(top >> 23 & 0xFF), bottomExponent = int(bottom >> 23 & 0xFF);
    uint remainder = top & 0x7FFFFF | 0x800000, divisor = bottom & 0x7FFFFF | 0x800000;
    int exponent = topExponent - bottomExponent + 127;
    if (remainder < divisor) {
        remainder *= 2;
        exponent--;
    }
    uint quotient = 0; // 24 bits, and one more to round by. A quotient of floats never lies exactly between two
    for (int i = 0; i < 25; i++) {
        uint bit = uint(remainder >= divisor);
        quotient = 2 * quotient + bit;
        remainder = 2 * (remainder - bit * divisor);
    }
    // Zeros, denormals and infinities are left to the device.
    if (min(min(topExponent, bottomExponent), exponent) <= 0 || max(max(topExponent, bottomExponent), exponent) >= 255)
        return a / b;
    return uintBitsToFloat((top ^ bottom) & 0x80000000u | (uint(exponent - 1) << 23) + (quotient + 1 >> 1));
}
