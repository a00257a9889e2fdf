! What the module promises of copies and failures. With an argument, it fails without `stat`.
program promises
  use, intrinsic :: iso_fortran_env, only: real64
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  use multiexp_grid
  implicit none
  integer, parameter :: z(2) = [3, 1]
  real(real64), parameter :: positions(3, 2) = reshape([0, 0, 0, 1, 2, 2], [3, 2])
  integer :: stat
  character(200) :: message

  type :: host_t
    type(multiexp_grid_t), allocatable :: grid
  end type host_t

  if (command_argument_count() > 0) call unheard()
  call copies()
  call failures()
  print '(a)', trim(multiexp_version())

contains

  subroutine unheard()
    type(multiexp_grid_t) :: grid
    call grid%build([1, 200], positions)
  end subroutine unheard

  function made() result(grid)
    type(multiexp_grid_t) :: grid
    call grid%build(z, positions, level=1, partition="lko", unit="bohr", ecp=[.true., .false.])
  end function made

  subroutine check(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what
    if (condition) return
    print *, "failed: ", what, "; the last message: ", trim(message)
    error stop 2
  end subroutine check

  subroutine whole(grid, known, what)
    type(multiexp_grid_t), intent(in) :: grid
    real(real64), intent(in) :: known(3, 2)
    character(*), intent(in) :: what
    real(real64) :: gradient(3, 2)
    call grid%gradient(grid%w, gradient)
    call check(maxval(abs(gradient - known)) <= 0, what)
  end subroutine whole

  subroutine copies()
    type(multiexp_grid_t) :: grid, copy, several(2)
    class(multiexp_grid_t), allocatable :: sourced
    type(host_t) :: host, other
    real(real64) :: known(3, 2)

    grid = made()
    call grid%gradient(grid%w, known)
    call check(minval(abs(known)) > 0, "a gradient")
    copy = grid
    several = grid
    several(1) = several(2)
    allocate (sourced, source=grid)
    host%grid = grid
    other = host
    deallocate (host%grid)
    call grid%build([2], positions(:, :1), level=1)
    call check(all(grid%atom == 1), "a second build")
    call grid%free()
    call grid%free()
    call check(.not. allocated(grid%w), "free")
    call whole(copy, known, "an assignment")
    call whole(several(1), known, "an array")
    call whole(sourced, known, "source=")
    call whole(other%grid, known, "a component")
  end subroutine copies

  subroutine says(text)
    character(*), intent(in) :: text
    call check(stat == multiexp_grid_bad_input .and. index(message, text) > 0, text)
  end subroutine says

  subroutine failures()
    type(multiexp_grid_t) :: grid
    real(real64) :: gradient(3, 2), small(2, 2)
    real(real64), allocatable :: f(:)

    message = "untouched"
    call grid%build(z, positions / 3, level=1, stat=stat, errmsg=message)
    call check(stat == multiexp_grid_ok .and. message == "untouched", "success")
    call check(index(grid%warning, "atoms 1 (Li) and 2 (H)") > 0, "a warning")
    f = grid%w
    gradient = 7
    call grid%gradient(f(2:), gradient, stat=stat, errmsg=message)
    call says("f must have the shape")
    call grid%gradient(f, small, stat=stat, errmsg=message)
    call says("gradient must have the shape (3, 2), not (2, 2)")
    call grid%gradient(f, gradient, small, stat, message)
    call says("strain must have the shape (3, 3)")
    f(1) = ieee_value(f(1), ieee_quiet_nan)
    call grid%gradient(f, gradient, stat=stat, errmsg=message)
    call says("point 1: the value must be finite")
    call check(all(nint(gradient) == 7), "a failure writes nothing")

    call grid%build([1, 0], positions, stat=stat, errmsg=message)
    call says("atom 2: the atomic number")
    call check(.not. (allocated(grid%w) .or. allocated(grid%xyz)), "a failure frees the grid")
    call grid%gradient(f, gradient, stat=stat, errmsg=message)
    call says("the grid is not built")
    call grid%build(z, 0 * positions, stat=stat, errmsg=message)
    call says("atoms 1 and 2 are coincident")
    call grid%build(z, transpose(positions), stat=stat, errmsg=message)
    call says("positions must have the shape (3, 2), not (2, 3)")
    call grid%build(z(:0), positions(:, :0), stat=stat, errmsg=message)
    call says("at least one atom")
    call grid%build(z, positions, levels=[1], stat=stat, errmsg=message)
    call says("levels must have the shape (2), not (1)")
    call grid%build(z, positions, ecp=[.true.], stat=stat, errmsg=message)
    call says("ecp must have the shape (2)")
    call grid%build(z, positions, level=1, levels=z, stat=stat, errmsg=message)
    call says("not both")
    call grid%build(z, positions, lattice=small, stat=stat, errmsg=message)
    call says("lattice must have the shape (3, 2)")
    call grid%build(z, positions, lattice=positions(:, :0), stat=stat, errmsg=message)
    call says("at least one vector")
    call grid%build(z, positions, partition="", stat=stat, errmsg=message)
    call says("the partition must be")
    ! Of a 64-bit integer, the lower half of this is 1.
    call grid%build(z, positions, level=-huge(0), stat=stat, errmsg=message)
    call says("the level must be")
    call grid%build(z, positions, threads=-1, stat=stat)
    call check(stat == multiexp_grid_bad_input, "stat alone")
  end subroutine failures

end program promises
