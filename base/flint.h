/* FLINT 3 holds Arb; FLINT 2 has it apart. Include this file in place of either. */
#ifndef SG_BASE_FLINT_H
#define SG_BASE_FLINT_H

#include <stdio.h>

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/arb.h>
#include <flint/arb_mat.h>
#else
#include <acb.h>
#include <acb_mat.h>
#include <arb.h>
#include <arb_mat.h>
#endif

#endif
