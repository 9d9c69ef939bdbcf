! One full swing of the pendulum q'' = -sin(q), with ever smaller steps.
!
!     splitgen export blanes-moan-6 --format fortran --name method -o method.f90
!     gfortran method.f90 pendulum.f90
module pendulum_flows
  use method, only: wp => method_kind
  implicit none
contains
  subroutine drift(dt, u)
    real(wp), intent(in) :: dt
    real(wp), intent(inout) :: u(:)
    u(1) = u(1) + dt * u(2)
  end subroutine

  subroutine kick(dt, u)
    real(wp), intent(in) :: dt
    real(wp), intent(inout) :: u(:)
    u(2) = u(2) - dt * sin(u(1))
  end subroutine
end module pendulum_flows

program pendulum
  use method, only: method_steps
  use pendulum_flows
  implicit none
  real(wp), parameter :: start(2) = [2.5_wp, 0.0_wp]
  real(wp) :: means(2), period, u(2), error(0:3)
  integer :: i, steps

  ! The period follows from the arithmetic-geometric mean.
  means = [1.0_wp, cos(start(1) / 2)]
  do i = 1, 8
    means = [sum(means) / 2, sqrt(product(means))]
  end do
  period = 2 * acos(-1.0_wp) / means(1)

  do i = 0, 3
    steps = 16 * 2**i
    u = start
    call method_steps(drift, kick, period / steps, steps, u)
    error(i) = norm2(u - start)
  end do
  print '(a)', 'steps      error  order'
  print '(i5, es11.3, f7.2)', (16 * 2**i, error(i), log(error(i - 1) / error(i)) / log(2.0_wp), i = 1, 3)
end program pendulum
