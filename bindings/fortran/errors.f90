
!> Errors and strings.
module boris_m_errors
  use boris_m_c_solvers
  use boris_m_constants
  implicit none

contains

  function from_c(text) result(copy)
    type(c_ptr), intent(in) :: text
    character(:), allocatable :: copy
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    interface
      integer(c_size_t) function strlen(s) bind(c, name="strlen")
        import
        type(c_ptr), value :: s
      end function
    end interface
    copy = ""
    if (.not. c_associated(text)) return
    call c_f_pointer(text, letters, [strlen(text)])
    copy = repeat(" ", size(letters))
    do i = 1, size(letters)
      copy(i:i) = letters(i)
    end do
  end function

  !> As the language's own statements do: with no `stat`, an error stops the program.
  subroutine report(code, message, stat, errmsg)
    integer, intent(in) :: code
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (.not. present(stat)) error stop "boris: "//message
    stat = code
    if (present(errmsg)) errmsg = message
  end subroutine

  subroutine check(code, stat, errmsg)
    integer(c_int), intent(in) :: code
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (code /= BORIS_OK) then
      call report(code, from_c(c_boris_last_error()), stat, errmsg)
    else if (present(stat)) then
      stat = BORIS_OK
    end if
  end subroutine

  !> Reports a wrong size unless `agree`, and returns whether it did.
  logical function refused(agree, what, stat, errmsg)
    logical, intent(in) :: agree
    character(*), intent(in) :: what
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    refused = .not. agree
    if (refused) call report(BORIS_ERROR_SIZE, "wrong size or shape: "//what, stat, errmsg)
  end function

  integer function boris_version()
    boris_version = c_boris_version()
  end function

  integer function boris_last_callback_result()
    boris_last_callback_result = c_boris_last_callback_result()
  end function

  function boris_status_text(status) result(text)
    integer(c_int32_t), intent(in) :: status
    character(:), allocatable :: text
    text = from_c(c_boris_status_text(status))
  end function
end module boris_m_errors
