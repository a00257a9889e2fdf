! As arrays.c. What is not allocated is an absent argument.
program arrays
  use, intrinsic :: iso_fortran_env, only: real64
  use multiexp_grid
  implicit none
  type(multiexp_grid_t) :: grid
  integer :: atoms, vectors, numbers(2), threads, file
  integer, allocatable :: columns(:, :), level, batch_size, levels(:)
  character(20) :: words(2)
  character(20), allocatable :: partition, unit
  real(real64), allocatable :: positions(:, :), lattice(:, :), gradient(:, :)
  real(real64) :: strain(3, 3)

  read *, atoms, vectors, numbers, threads, words
  allocate (columns(3, atoms), positions(3, atoms), gradient(3, atoms))
  read *, columns, positions
  if (vectors > 0) then
    allocate (lattice(3, vectors))
    read *, lattice
  end if
  if (numbers(1) > 0) level = numbers(1)
  if (numbers(2) > 0) batch_size = numbers(2)
  if (columns(2, 1) > 0) levels = columns(2, :)
  if (words(1) /= "-") partition = words(1)
  if (words(2) /= "-") unit = words(2)

  call grid%build(columns(1, :), positions, level, partition, levels, columns(3, :) /= 0, unit, &
    lattice, batch_size, threads)
  if (grid%warning /= "") error stop 2
  call grid%gradient(grid%xyz(1, :) - grid%xyz(3, :), gradient, strain)

  open (newunit=file, file="arrays", access="stream", status="replace")
  write (file) grid%xyz, grid%w, grid%bare_w, real(grid%atom - 1, real64), &
    real(grid%batches - 1, real64), gradient, transpose(strain)
  close (file)
end program arrays
