/* For an encoder that must know a number as its decoder will read it. */
#pragma once

#include <advicekp.h>

/* Rounds a positive number to so many binary places after its leading 1, like akp_write_number. */
void round_down(mpq_ptr number, size_t places);
