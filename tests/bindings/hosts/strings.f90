! Two threads ask again and again for strings of different lengths. Each must get its own, whole.
program strings
  use boris
  use omp_lib
  implicit none
  character(600) :: alone(2)
  integer :: me, round, wrong

  call ask(1, alone(1))
  call ask(2, alone(2))
  if (len_trim(alone(1)) == len_trim(alone(2))) error stop "the lengths must differ"
  wrong = 0
  !$omp parallel do num_threads(2) reduction(+:wrong)
  do me = 1, 2
    do round = 1, 100000
      block
        character(600) :: text
        call ask(me, text)
        if (text /= alone(me)) wrong = wrong + 1
      end block
    end do
  end do
  print "(i0, a)", wrong, " wrong"
contains
  subroutine ask(who, text)
    integer, intent(in) :: who
    character(*), intent(out) :: text
    character(200) :: message
    type(boris_solver) :: missing
    type(boris_field) :: field
    integer :: stat
    if (who == 1) call boris_solver_set_light_speed(missing, 1d0, stat, message)
    if (who == 2) call boris_field_create_mirror(1d0, 0d0, field, stat, message)
    text = trim(message)//"|"//boris_status_text(who)//"|"//boris_solver_name(5*who)//"|"
  end subroutine
end program strings
