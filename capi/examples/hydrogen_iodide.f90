! Integrates a Gaussian on the grid of HI, with a core potential on iodine, and differentiates the
! weights.
program hydrogen_iodide
  use, intrinsic :: iso_fortran_env, only: real64
  use multiexp_grid, only: multiexp_grid_t
  implicit none
  type(multiexp_grid_t) :: grid
  real(real64), allocatable :: f(:)
  real(real64) :: positions(3, 2), gradient(3, 2), integral
  character(200) :: message
  integer :: batch, k, stat

  positions = 0
  positions(3, 2) = 1.61_real64
  call grid%build([1, 53], positions, unit="angstrom", levels=[4, 3], ecp=[.false., .true.], &
    stat=stat, errmsg=message)
  if (stat /= 0) then
    print '(a)', trim(message)
    stop 1
  end if

  allocate (f(size(grid%w)))
  integral = 0
  do batch = 1, size(grid%batches) - 1
    do k = grid%batches(batch), grid%batches(batch + 1) - 1
      f(k) = exp(-((grid%xyz(1, k)**2 + grid%xyz(2, k)**2) + grid%xyz(3, k)**2))
      integral = integral + grid%w(k) * f(k)
    end do
  end do
  call grid%gradient(f, gradient) ! without stat, a failure stops the program

  print '("integral", es25.16e3)', integral ! pi^(3/2) = 5.5683
  print '(("gradient", 3es25.16e3))', gradient
end program hydrogen_iodide
