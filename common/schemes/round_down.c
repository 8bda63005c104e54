#include "common/schemes/round_down.h"

void round_down(mpq_ptr number, size_t places)
{
    mpz_ptr above = mpq_numref(number), below = mpq_denref(number);
    size_t shift = mpz_sizeinbase(below, 2) + places;
    mpz_mul_2exp(above, above, shift);
    mpz_fdiv_q(above, above, below);
    size_t excess = mpz_sizeinbase(above, 2) - 1 - places;
    mpz_fdiv_q_2exp(above, above, excess);
    mpz_set_ui(below, 1);
    mpq_mul_2exp(number, number, excess);
    mpq_div_2exp(number, number, shift);
}
