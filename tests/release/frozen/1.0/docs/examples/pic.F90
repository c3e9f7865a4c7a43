! An electrostatic 1D3V particle-in-cell code: cold electrons over fixed ions, in a periodic box.
! Time is in units of the inverse plasma frequency, and q/m = -1. It prints the amplitude of the
! longest wave at each step. Compile it with -DUSE_MPI to share the particles among ranks.
!
!   pic upper-hybrid   a wave across a magnetic field, of frequency sqrt(2)
!   pic two-stream     two beams, whose instability grows at 1/sqrt(8)
program pic
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use boris
#ifdef USE_MPI
  use mpi_f08
#endif
  implicit none

  integer, parameter :: cells = 64, total = 64*cells, steps = 800
  real(dp), parameter :: pi = acos(-1.0_dp), length = 2*pi, dx = length/cells, dt = 0.05_dp
  real(dp), allocatable, target :: x(:), v(:, :)
  real(dp), target :: Ex(0:cells - 1), Bz(0:cells - 1)
  type(boris_solver) :: solver
  type(boris_particles) :: electrons
  integer :: rank = 0, ranks = 1, step

#ifdef USE_MPI
  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
#endif
  call load_particles()
  call make_solver()

  electrons%q_over_m = -1
  electrons%x = boris_separate(boris_view(x))
  electrons%v = boris_columns(v)
  call solve_field()
  call boris_stagger(solver, electrons, 0.0_dp, dt)
  do step = 0, steps - 1
    if (rank == 0) print "(f8.3, es24.15)", step*dt, amplitude()
    call boris_advance(solver, electrons, step*dt, dt, 1)
    x = modulo(x, length)
    call solve_field()
  end do

  call boris_solver_destroy(solver)
  deallocate (x, v)
#ifdef USE_MPI
  call MPI_Finalize()
#endif

contains

  ! Evenly spaced pairs, slightly displaced. Each rank takes every ranks-th particle.
  subroutine load_particles()
    character(20) :: case
    real(dp) :: beam
    integer :: i, k
    call get_command_argument(1, case)
    if (case /= "upper-hybrid" .and. case /= "two-stream") &
      error stop "usage: pic upper-hybrid|two-stream"
    Bz = merge(1, 0, case == "upper-hybrid")
    beam = merge(sqrt(3/8.0_dp), 0.0_dp, case == "two-stream")

    allocate (x((total - 1 - rank)/ranks + 1))
    allocate (v(3, size(x)), source=0.0_dp)
    do k = 1, size(x)
      i = rank + (k - 1)*ranks
      x(k) = ((i - mod(i, 2)) + 1)*length/total
      x(k) = x(k) + 1e-6_dp*sin(x(k))
      v(1, k) = merge(beam, -beam, mod(i, 2) == 0)
    end do
  end subroutine

  ! The library gathers from Ex and Bz where they lie, so solve_field may overwrite them.
  subroutine make_solver()
    type(boris_grid) :: grid
    type(boris_field) :: field
    grid%cells(1) = cells
    grid%spacing(1) = dx
    grid%periodic(1) = .true.
    grid%E(1) = boris_values(Ex)
    grid%B(3) = boris_values(Bz)
    call boris_field_create_grid(grid, field)
    call boris_solver_create("boris/leapfrog", solver)
    call boris_solver_use_field(solver, field)
    call boris_field_destroy(field)
  end subroutine

  ! Deposits charge with the gather's linear shape, and integrates Gauss's law.
  subroutine solve_field()
    real(dp) :: density(0:cells - 1), f
    integer :: i, k
    density = 0
    do k = 1, size(x)
      i = floor(x(k)/dx)
      f = x(k)/dx - i
      density(modulo(i, cells)) = density(modulo(i, cells)) + 1 - f
      density(modulo(i + 1, cells)) = density(modulo(i + 1, cells)) + f
    end do
#ifdef USE_MPI
    call MPI_Allreduce(MPI_IN_PLACE, density, cells, MPI_DOUBLE_PRECISION, MPI_SUM, MPI_COMM_WORLD)
#endif
    density = 1 - density*cells/total
    Ex(0) = 0
    do i = 1, cells - 1
      Ex(i) = Ex(i - 1) + dx*(density(i - 1) + density(i))/2
    end do
    Ex = Ex - sum(Ex)/cells
  end subroutine

  real(dp) function amplitude()
    integer :: i
    amplitude = 2*sum([(Ex(i)*sin(i*dx), i=0, cells - 1)])/cells
  end function
end program pic
