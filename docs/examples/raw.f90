! A Fortran 2003 host that uses the raw module alone.
program raw
  use boris_raw
  implicit none
  type(c_ptr) :: solver

  if (c_boris_solver_create("boris"//c_null_char, solver) /= BORIS_OK) stop 1
  call push()
  call c_boris_solver_destroy(solver)
contains
  subroutine push()
    real(c_double), target :: x(4), v(4), Ex
    type(c_boris_particles) :: electrons
    type(c_boris_const_array) :: E(3), B(3)

    electrons%count = 4
    electrons%q_over_m = -1
    electrons%x(1) = c_boris_array(c_loc(x), 8, BORIS_F64)
    electrons%v(1) = c_boris_array(c_loc(v), 8, BORIS_F64)
    E(1) = c_boris_const_array(c_loc(Ex), 0, BORIS_F64)
    x = 0
    v = 5
    Ex = 2
    if (c_boris_kick_drift(solver, electrons, E, B, 1.0_c_double, 2.0_c_double) /= BORIS_OK) stop 1
    print "(a, f3.1, a, f3.1)", "x = ", (x(4)), ", v = ", (v(4))
  end subroutine
end program raw
