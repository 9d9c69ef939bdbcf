/* The one way to include GMP, MPFR, FLINT and Arb, which FLINT 3 holds and FLINT 2 has apart. */
#ifndef SG_BASE_FLINT_H
#define SG_BASE_FLINT_H

#include <stdio.h>

/* FLINT 3 declares its conversions for GMP and MPFR only if their headers came first. */
#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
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
