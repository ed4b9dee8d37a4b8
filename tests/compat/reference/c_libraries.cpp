// Prints "call|seed|10,000 values" for the glibc, C++ and GSL rows of docs/reproduce.md.
#include <gsl/gsl_rng.h>

#include <cstdio>
#include <cstdlib>
#include <random>

#define ROW(name, start, draw)                                            \
    for (unsigned seed : {1u, 12345u, 2147483646u}) {                     \
        start;                                                            \
        printf("%s|%u|", name, seed);                                     \
        for (int i = 0; i < 10000; i++) printf("%.17g ", (double)(draw)); \
        puts("");                                                         \
    }
#define GLIBC(start, draw) ROW(#start "; " #draw, start, draw)
#define CPP(engine) ROW(#engine "(seed)", engine e(seed), e())
#define DISTRIBUTION(law) ROW(#law, std::mt19937 e(seed); auto d = law, d(e))
#define GSL(type) \
    ROW(#type, gsl_rng *r = gsl_rng_alloc(type); gsl_rng_set(r, seed), gsl_rng_get(r))

int main() {
    static char table[256];
    GLIBC(srand(seed), rand())
    GLIBC(srandom(seed), random())
    GLIBC(initstate(seed, table, 256), random())
    GLIBC(srand48(seed), drand48())
    GLIBC(srand48(seed), lrand48())

    CPP(std::minstd_rand0)
    CPP(std::minstd_rand)
    CPP(std::mt19937)
    CPP(std::mt19937_64)
    using lcg = std::linear_congruential_engine<uint32_t, 69069, 1, 0>;
    ROW("std::linear_congruential_engine<uint32_t, 69069, 1, 0>(seed)", lcg e(seed), e())
    DISTRIBUTION(std::uniform_real_distribution<double>(0, 1))
    DISTRIBUTION(std::uniform_real_distribution<double>(-2, 5))
    DISTRIBUTION(std::uniform_real_distribution<float>(0, 1))
    DISTRIBUTION(std::uniform_int_distribution<int>(1, 6))
    DISTRIBUTION(std::uniform_int_distribution<int>(-1000000000, 2000000000))

    GSL(gsl_rng_mt19937)
    GSL(gsl_rng_minstd)
    GSL(gsl_rng_randu)
    GSL(gsl_rng_rand48)
    GSL(gsl_rng_random_glibc2)
    GSL(gsl_rng_taus)
    GSL(gsl_rng_mrg)
    ROW("gsl_rng_uniform", gsl_rng *r = gsl_rng_alloc(gsl_rng_mt19937); gsl_rng_set(r, seed),
        gsl_rng_uniform(r))
}
