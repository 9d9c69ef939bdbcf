! Gives an exported module the interface of bridge.c.
#define FLOW(name, k) subroutine name(dt, u); complex(wp), intent(in) :: dt; complex(wp), intent(inout) :: u(:); \
  call term(k + 1, dt, u); end subroutine
module bridge
  use, intrinsic :: iso_c_binding
  use method, wp => method_kind
  implicit none
  abstract interface
    subroutine python_flow(k, dt, dg, u) bind(c)
      import
      integer(c_int), value :: k
      complex(c_double_complex) :: dt, dg, u(*)
    end subroutine
  end interface
  procedure(python_flow), pointer :: callback
contains
  FLOW(fa, 0)
  FLOW(fb, 1)
  FLOW(fc, 2)
  FLOW(fd, 3)

  subroutine term(k, dt, u)
    integer, intent(in) :: k
    complex(wp), intent(in) :: dt
    complex(wp), intent(inout) :: u(:)
    call callback(k - 1, dt, (0.0_wp, 0.0_wp), u)
  end subroutine

  subroutine kick(dt, dg, u)
    complex(wp), intent(in) :: dt, dg
    complex(wp), intent(inout) :: u(:)
    call callback(1, dt, dg, u)
  end subroutine

  subroutine connect_flows(flow) bind(c)
    type(c_funptr), value :: flow
    call c_f_procpointer(flow, callback)
  end subroutine

  subroutine take_steps(h, n, size, u) bind(c)
    real(c_double), value :: h
    integer(c_int), value :: n, size
    complex(c_double_complex) :: u(size)
    if (n == 1) call method_step(FLOWS, h, u)
    if (n /= 1) call method_steps(FLOWS, h, n, u)
  end subroutine

#ifdef MANY
  subroutine step_many(count, h, size, u) bind(c)
    integer(c_int), value :: count, size
    real(c_double), value :: h
    complex(c_double_complex) :: u(size)
    call method_step_many(term, count, h, u)
  end subroutine
#endif

#if defined(MANY) && defined(PROCESSOR)
  subroutine process_many(is_inverse, count, h, size, u) bind(c)
    integer(c_int), value :: is_inverse, count, size
    real(c_double), value :: h
    complex(c_double_complex) :: u(size)
    if (is_inverse == 0) call method_pre_many(term, count, h, u)
    if (is_inverse /= 0) call method_post_many(term, count, h, u)
  end subroutine
#endif

#ifdef PROCESSOR
  subroutine process(is_inverse, h, size, u) bind(c)
    integer(c_int), value :: is_inverse, size
    real(c_double), value :: h
    complex(c_double_complex) :: u(size)
    if (is_inverse == 0) call method_preprocess(FLOWS, h, u)
    if (is_inverse /= 0) call method_postprocess(FLOWS, h, u)
  end subroutine
#endif

#ifdef PAIR
  subroutine estimate(h, size, u, error) bind(c)
    real(c_double), value :: h
    integer(c_int), value :: size
    complex(c_double_complex) :: u(size), error(size)
    call method_step_estimate(FLOWS, h, u, error)
  end subroutine

  integer(c_int) function adapt(t, t_end, h, tolerance, size, u) bind(c)
    real(c_double) :: t, h
    real(c_double), value :: t_end, tolerance
    integer(c_int), value :: size
    complex(c_double_complex) :: u(size)
    call method_adaptive(FLOWS, t, t_end, h, tolerance, u, adapt)
  end function
#endif
end module
