! A simulator for `splitgen tune`: orbits in the potential (x^2 + y^2)/2 + x^2 y - y^3/3, at an
! energy where most are chaotic. Its own first argument is the end time.
!
!   gfortran -O2 henon_heiles.f90 -o henon_heiles
!   splitgen tune --structure rkn -p 4 -s 7 --ansatz symmetric --outer B \
!                 --run './henon_heiles 20' --steps 60
program henon_heiles
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  integer, parameter :: orbits = 8, outputs = 5
  real(dp), parameter :: energy = 0.16_dp
  real(dp), allocatable :: a(:), b(:)
  real(dp), dimension(orbits) :: x, y, px, py, angles
  real(dp) :: t_end, h
  character(4096) :: arguments(4)
  integer :: unit, stages, steps, case_number, step, i

  if (command_argument_count() /= 4) error stop 'usage: henon_heiles T TABLE STEPS CASE'
  do i = 1, 4
    call get_command_argument(i, arguments(i))
  end do
  read (arguments(1), *) t_end
  read (arguments(3), *) steps
  read (arguments(4), *) case_number
  if (mod(steps, outputs) /= 0) error stop 'STEPS must be a multiple of 5'
  open (newunit=unit, file=arguments(2), action='read', status='old')
  read (unit, *) stages
  allocate (a(stages), b(stages))
  read (unit, *) (a(i), b(i), i=1, stages)
  close (unit)

  angles = [(2.4_dp*(orbits*case_number + i), i=1, orbits)]
  x = 0
  y = 0
  px = sqrt(2*energy)*cos(angles)
  py = sqrt(2*energy)*sin(angles)
  h = t_end/steps
  do step = 1, steps
    do i = 1, stages
      x = x + a(i)*h*px
      y = y + a(i)*h*py
      px = px - b(i)*h*(x + 2*x*y)
      py = py - b(i)*h*(y + x*x - y*y)
    end do
    if (mod(step, steps/outputs) == 0) print '(es25.16e3)', x, y, px, py
  end do
end program henon_heiles
