!> multiexp's integration grids for molecules and crystals, in Fortran 2008.
!>
!> A grid is a plain value with allocatable arrays, and holds no handle of the C library. So it
!> frees itself, and every kind of copy is whole, whatever a compiler makes of final procedures.
!>
!> Reals are real64, and integers have the default kind. All indices count from 1, in messages too.
!> A call that fails sets `stat` to other than 0 and `errmsg` to the cause. Without `stat`, it prints
!> the cause and stops the program. Threads may call these at once, also under -fno-automatic.
module multiexp_grid
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private
  public :: multiexp_grid_t, multiexp_version

  !> The values of `stat`, as in multiexp_grid.h.
  integer, parameter, public :: multiexp_grid_ok = 0, multiexp_grid_bad_input = 1, &
    multiexp_grid_no_memory = 2, multiexp_grid_internal = 3

  !> The arguments of `build`, as C takes them. What is not allocated was not given.
  type :: request_t
    integer(c_int), allocatable :: z(:), level, levels(:), ecp(:), batch_size, threads
    real(c_double), allocatable :: positions(:, :), lattice(:, :)
    character(kind=c_char), allocatable :: partition(:), unit(:)
  end type request_t

  !> The integral of f is sum(w * f). The derivatives read these arrays, so leave them as they are.
  type :: multiexp_grid_t
    !> The points in bohr, of shape (3, n).
    real(c_double), allocatable :: xyz(:, :)
    !> The weights, none of them 0, and the weights before the partition.
    real(c_double), allocatable :: w(:), bare_w(:)
    !> The atom of each point.
    integer, allocatable :: atom(:)
    !> Batch k, a compact group, has the points from batches(k) to batches(k + 1) - 1.
    integer, allocatable :: batches(:)
    !> Empty, or a message about nuclei that are impossibly close, as a wrong unit makes them.
    character(:), allocatable :: warning
    type(request_t), private :: request
  contains
    procedure :: build, gradient => derivatives, free
  end type multiexp_grid_t

  type, bind(c) :: options_t
    integer(c_size_t) :: size
    type(c_ptr) :: levels, ecp, partition, unit, lattice
    integer(c_size_t) :: lattice_vectors
    integer(c_int) :: level, batch_size, threads, messages_from
  end type options_t

  interface
    type(c_ptr) function c_version() bind(c, name="multiexp_version")
      import
    end function c_version

    type(c_ptr) function c_last_error() bind(c, name="multiexp_last_error")
      import
    end function c_last_error

    integer(c_int) function c_init(options, size) bind(c, name="multiexp_grid_options_init")
      import
      type(options_t), intent(out) :: options
      integer(c_size_t), value :: size
    end function c_init

    integer(c_int) function c_new(atoms, z, positions, options, grid) &
        bind(c, name="multiexp_grid_new")
      import
      integer(c_size_t), value :: atoms
      integer(c_int), intent(in) :: z(*)
      real(c_double), intent(in) :: positions(3, *)
      type(options_t), intent(in) :: options
      type(c_ptr), intent(out) :: grid
    end function c_new

    subroutine c_free(grid) bind(c, name="multiexp_grid_free")
      import
      type(c_ptr), value :: grid
    end subroutine c_free

    integer(c_int) function c_derivatives(atoms, z, positions, options, size, points, owners, &
        bare_weights, f, gradient, strain) bind(c, name="multiexp_grid_derivatives_at")
      import
      integer(c_size_t), value :: atoms, size
      integer(c_int), intent(in) :: z(*), owners(*)
      real(c_double), intent(in) :: positions(3, *), points(3, *), bare_weights(*), f(*)
      type(options_t), intent(in) :: options
      real(c_double), intent(inout) :: gradient(3, *), strain(3, 3)
    end function c_derivatives
  end interface

  abstract interface
    integer(c_size_t) function count_of(grid) bind(c)
      import
      type(c_ptr), value :: grid
    end function count_of

    type(c_ptr) function part_of(grid) bind(c)
      import
      type(c_ptr), value :: grid
    end function part_of
  end interface

  procedure(count_of), bind(c, name="multiexp_grid_size") :: c_size
  procedure(count_of), bind(c, name="multiexp_grid_batch_count") :: c_batch_count
  procedure(part_of), bind(c, name="multiexp_grid_points") :: c_points
  procedure(part_of), bind(c, name="multiexp_grid_weights") :: c_weights
  procedure(part_of), bind(c, name="multiexp_grid_bare_weights") :: c_bare_weights
  procedure(part_of), bind(c, name="multiexp_grid_atoms") :: c_atoms
  procedure(part_of), bind(c, name="multiexp_grid_batches") :: c_batches
  procedure(part_of), bind(c, name="multiexp_grid_warning") :: c_warning

  !> How a step ended.
  type :: outcome_t
    integer :: status = multiexp_grid_ok
    character(:), allocatable :: message
  end type outcome_t

contains

  !> The version of the library that is linked, such as "1.2.3", and then blanks. Under -fno-automatic,
  !> gfortran keeps a deferred length in static memory, unless it is a component's.
  recursive function multiexp_version() result(version)
    character(32) :: version
    type(outcome_t) :: text
    call read_text(c_version(), text%message)
    version = text%message
  end function multiexp_version

  !> Computes the grid of the atomic numbers z(atoms) at positions(3, atoms), in place of any earlier
  !> one. After a failure nothing is allocated. The options are those of multiexp_grid.h, with
  !> levels(atoms), ecp(atoms) and lattice(3, vectors).
  recursive subroutine build(grid, z, positions, level, partition, levels, ecp, unit, lattice, &
      batch_size, threads, stat, errmsg)
    class(multiexp_grid_t), intent(inout) :: grid
    integer, intent(in) :: z(:)
    real(c_double), intent(in) :: positions(:, :)
    integer, intent(in), optional :: level, levels(:), batch_size, threads
    character(*), intent(in), optional :: partition, unit
    logical, intent(in), optional :: ecp(:)
    real(c_double), intent(in), optional :: lattice(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome_t) :: outcome

    call grid%free()
    call check_shape(outcome, "positions", shape(positions), [3, size(z)])
    if (present(levels)) call check_shape(outcome, "levels", shape(levels), shape(z))
    if (present(ecp)) call check_shape(outcome, "ecp", shape(ecp), shape(z))
    if (present(lattice)) call check_shape(outcome, "lattice", shape(lattice), [3, size(lattice, 2)])
    if (present(level) .and. present(levels)) call refuse(outcome, "give level or levels, not both")
    if (size(z) == 0) call refuse(outcome, "there must be at least one atom")
    if (present(lattice)) then
      if (size(lattice) == 0) call refuse(outcome, "a lattice must have at least one vector")
    end if

    if (outcome%status == multiexp_grid_ok) then
      grid%request%z = narrowed(z)
      grid%request%positions = positions
      if (present(level)) grid%request%level = narrowed(level)
      if (present(levels)) grid%request%levels = narrowed(levels)
      if (present(ecp)) grid%request%ecp = merge(1_c_int, 0_c_int, ecp)
      if (present(batch_size)) grid%request%batch_size = narrowed(batch_size)
      if (present(threads)) grid%request%threads = narrowed(threads)
      if (present(lattice)) grid%request%lattice = lattice
      if (present(partition)) call write_text(partition, grid%request%partition)
      if (present(unit)) call write_text(unit, grid%request%unit)
      call compute(grid, outcome)
    end if
    if (outcome%status /= multiexp_grid_ok) call grid%free()
    call report(outcome, stat, errmsg)
  end subroutine build

  !> `call grid%gradient(f, gradient)` sets gradient(3, atoms) to the sum of f dw/dX, for a step of
  !> one bohr. f has a value for each point, and each point moves with its atom.
  !>
  !> strain(a, b) is the sum of f dw/de, where e times coordinate b is added to coordinate a of each
  !> nucleus and lattice vector. A failure leaves both as they were.
  recursive subroutine derivatives(grid, f, gradient, strain, stat, errmsg)
    class(multiexp_grid_t), intent(in), target :: grid
    real(c_double), intent(in) :: f(:)
    real(c_double), intent(inout) :: gradient(:, :)
    real(c_double), intent(inout), optional :: strain(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome_t) :: outcome
    type(options_t) :: options
    integer(c_int), allocatable :: owners(:)
    real(c_double) :: rows(3, 3)

    if (allocated(grid%request%z) .and. allocated(grid%xyz) .and. allocated(grid%bare_w) &
        .and. allocated(grid%atom)) then
      call check_shape(outcome, "f", shape(f), shape(grid%atom))
      call check_shape(outcome, "bare_w", shape(grid%bare_w), shape(grid%atom))
      call check_shape(outcome, "xyz", shape(grid%xyz), [3, size(grid%atom)])
      call check_shape(outcome, "gradient", shape(gradient), [3, size(grid%request%z)])
      if (present(strain)) call check_shape(outcome, "strain", shape(strain), [3, 3])
    else
      call refuse(outcome, "the grid is not built")
    end if
    if (outcome%status == multiexp_grid_ok) then
      allocate (owners(size(f)), stat=outcome%status)
      call check_memory(outcome)
    end if
    if (outcome%status == multiexp_grid_ok) call set_options(grid%request, options, outcome)
    if (outcome%status == multiexp_grid_ok) then
      owners(:) = narrowed(grid%atom - 1)
      call take(outcome, c_derivatives(size(grid%request%z, kind=c_size_t), grid%request%z, &
        grid%request%positions, options, size(f, kind=c_size_t), grid%xyz, owners, grid%bare_w, f, &
        gradient, rows))
    end if
    if (outcome%status == multiexp_grid_ok .and. present(strain)) strain = transpose(rows)
    call report(outcome, stat, errmsg)
  end subroutine derivatives

  !> Frees the arrays now, rather than when the grid goes out of scope.
  recursive subroutine free(grid)
    class(multiexp_grid_t), intent(inout) :: grid
    call reset(grid)
  end subroutine free

  !> Not of the class, so that the components of a host's extension stay.
  recursive subroutine reset(grid)
    type(multiexp_grid_t), intent(inout) :: grid
    type(multiexp_grid_t) :: empty
    grid = empty
  end subroutine reset

  !> Has C compute the grid of the request, and copies its arrays.
  recursive subroutine compute(grid, outcome)
    type(multiexp_grid_t), intent(inout), target :: grid
    type(outcome_t), intent(inout) :: outcome
    type(options_t) :: options
    type(c_ptr) :: handle
    real(c_double), pointer :: xyz(:, :), w(:), bare_w(:)
    integer(c_int), pointer :: atom(:)
    integer(c_size_t), pointer :: batches(:)
    integer(c_size_t) :: n, offsets

    call set_options(grid%request, options, outcome)
    if (outcome%status /= multiexp_grid_ok) return
    call take(outcome, c_new(size(grid%request%z, kind=c_size_t), grid%request%z, &
      grid%request%positions, options, handle))
    if (outcome%status /= multiexp_grid_ok) return

    n = c_size(handle)
    offsets = c_batch_count(handle) + 1
    if (n >= huge(0)) then
      call refuse(outcome, "the grid has more points than a default integer can count")
    else
      allocate (grid%xyz(3, n), grid%w(n), grid%bare_w(n), grid%atom(n), grid%batches(offsets), &
        stat=outcome%status)
      call check_memory(outcome)
    end if
    if (outcome%status == multiexp_grid_ok) then
      call c_f_pointer(c_points(handle), xyz, [3_c_size_t, n])
      call c_f_pointer(c_weights(handle), w, [n])
      call c_f_pointer(c_bare_weights(handle), bare_w, [n])
      call c_f_pointer(c_atoms(handle), atom, [n])
      call c_f_pointer(c_batches(handle), batches, [offsets])
      call copy(grid, xyz, w, bare_w, atom, batches)
      call read_text(c_warning(handle), grid%warning)
    end if
    call c_free(handle)
  end subroutine compute

  !> As arguments the arrays cannot overlap the grid's, so no compiler makes a copy on the stack.
  recursive subroutine copy(grid, xyz, w, bare_w, atom, batches)
    type(multiexp_grid_t), intent(inout) :: grid
    real(c_double), intent(in) :: xyz(:, :), w(:), bare_w(:)
    integer(c_int), intent(in) :: atom(:)
    integer(c_size_t), intent(in) :: batches(:)
    grid%xyz(:, :) = xyz
    grid%w(:) = w
    grid%bare_w(:) = bare_w
    grid%atom(:) = atom + 1
    grid%batches(:) = int(batches) + 1
  end subroutine copy

  !> The options point into the request.
  recursive subroutine set_options(request, options, outcome)
    type(request_t), intent(in), target :: request
    type(options_t), intent(out) :: options
    type(outcome_t), intent(inout) :: outcome
    call take(outcome, c_init(options, c_sizeof(options)))
    options%messages_from = 1
    if (allocated(request%level)) options%level = request%level
    if (allocated(request%batch_size)) options%batch_size = request%batch_size
    if (allocated(request%threads)) options%threads = request%threads
    if (allocated(request%levels)) options%levels = c_loc(request%levels)
    if (allocated(request%ecp)) options%ecp = c_loc(request%ecp)
    if (allocated(request%partition)) options%partition = c_loc(request%partition)
    if (allocated(request%unit)) options%unit = c_loc(request%unit)
    if (allocated(request%lattice)) then
      options%lattice = c_loc(request%lattice)
      options%lattice_vectors = size(request%lattice, 2, kind=c_size_t)
    end if
  end subroutine set_options

  !> A default integer may be wider than C's, and must not wrap round into the allowed range.
  elemental integer(c_int) function narrowed(number)
    integer, intent(in) :: number
    narrowed = int(max(-int(huge(0_c_int)), min(number, int(huge(0_c_int)))), c_int)
  end function narrowed

  recursive subroutine write_text(text, bytes)
    character(*), intent(in) :: text
    character(kind=c_char), allocatable, intent(out) :: bytes(:)
    integer :: k
    bytes = [character(kind=c_char) :: (text(k:k), k=1, len_trim(text)), c_null_char]
  end subroutine write_text

  !> A null pointer gives an empty text.
  recursive subroutine read_text(start, text)
    type(c_ptr), intent(in) :: start
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: bytes(:)
    integer :: k, length
    length = 0
    do while (c_associated(start))
      call c_f_pointer(start, bytes, [length + 1])
      if (bytes(length + 1) == c_null_char) exit
      length = length + 1
    end do
    allocate (character(length) :: text)
    do k = 1, length
      text(k:k) = bytes(k)
    end do
  end subroutine read_text

  !> Takes the status of a C function.
  recursive subroutine take(outcome, status)
    type(outcome_t), intent(inout) :: outcome
    integer(c_int), intent(in) :: status
    outcome%status = status
    if (status /= multiexp_grid_ok) call read_text(c_last_error(), outcome%message)
  end subroutine take

  !> The first cause stays.
  recursive subroutine refuse(outcome, message)
    type(outcome_t), intent(inout) :: outcome
    character(*), intent(in) :: message
    if (outcome%status /= multiexp_grid_ok) return
    outcome%status = multiexp_grid_bad_input
    outcome%message = message
  end subroutine refuse

  recursive subroutine check_shape(outcome, name, given, needed)
    type(outcome_t), intent(inout) :: outcome
    character(*), intent(in) :: name
    integer, intent(in) :: given(:), needed(:)
    character(50) :: sizes(2)
    if (all(given == needed)) return
    write (sizes(1), '(*(i0, :, ", "))') needed
    write (sizes(2), '(*(i0, :, ", "))') given
    call refuse(outcome, name // " must have the shape (" // trim(sizes(1)) // "), not (" // &
      trim(sizes(2)) // ")")
  end subroutine check_shape

  !> Takes the status that an `allocate` has left.
  recursive subroutine check_memory(outcome)
    type(outcome_t), intent(inout) :: outcome
    if (outcome%status == multiexp_grid_ok) return
    outcome%status = multiexp_grid_no_memory
    outcome%message = "there is not enough memory for the grid"
  end subroutine check_memory

  recursive subroutine report(outcome, stat, errmsg)
    type(outcome_t), intent(in) :: outcome
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (present(stat)) stat = outcome%status
    if (outcome%status == multiexp_grid_ok) return
    if (present(errmsg)) errmsg = outcome%message
    if (present(stat)) return
    write (error_unit, '(2a)') "multiexp: ", outcome%message
    flush (error_unit)
    error stop 1
  end subroutine report

end module multiexp_grid
