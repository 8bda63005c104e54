/* What other schemes share with near-optimal: its parameter, its guarantee and its tape. */
#pragma once

#include "common/schemes/outline.h"

extern const akp_parameter epsilon_parameters[];
bool ratio_one_plus_epsilon(akp_context *context, mpq_ptr ratio);

void near_optimal_encode(akp_context *context, akp_oracle *oracle);
uint64_t near_optimal_most_bits(akp_context *context, akp_oracle *oracle);
struct precision near_optimal_precision(akp_context *context);
