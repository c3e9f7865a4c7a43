
! The rest is the Fortran 2018 interface to libboris. Compile this source with your program, and
! write `use boris`. The modules named boris_m_* are its parts, and may change between releases.

!> Errors, strings and integer kinds. No function's result has a deferred length, because gfortran
!> keeps such a length in a static variable, which threads share.
module boris_m_errors
  use boris_raw
  implicit none

  interface
    pure integer(c_size_t) function strlen(text) bind(c, name="strlen")
      import
      type(c_ptr), value, intent(in) :: text
    end function
  end interface

  !> `status` may be of either integer kind.
  interface boris_status_text
    module procedure boris_status_text, status_text_int64
  end interface

contains

  !> Saturates, so that a number too large for C stays out of range there.
  elemental integer(c_int32_t) function narrow(number)
    integer(c_int64_t), intent(in) :: number
    integer(c_int64_t), parameter :: largest = huge(narrow)
    narrow = int(max(-largest, min(number, largest)), c_int32_t)
  end function

  elemental integer(c_int32_t) function flag(truth)
    logical, intent(in) :: truth
    flag = merge(1_c_int32_t, 0_c_int32_t, truth)
  end function

  pure integer function length_of(text)
    type(c_ptr), intent(in) :: text
    length_of = 0
    if (c_associated(text)) length_of = int(strlen(text))
  end function

  function from_c(text) result(copy)
    type(c_ptr), intent(in) :: text
    character(length_of(text)) :: copy
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    if (.not. c_associated(text)) return
    call c_f_pointer(text, letters, [len(copy)])
    do i = 1, size(letters)
      copy(i:i) = letters(i)
    end do
  end function

  !> As the language's own statements do: with no `stat`, an error stops the program.
  subroutine report(code, message, stat, errmsg)
    integer(c_int), intent(in) :: code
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
    character(length_of(c_boris_status_text(status))) :: text
    text = from_c(c_boris_status_text(status))
  end function

  function status_text_int64(status) result(text)
    integer(c_int64_t), intent(in) :: status
    character(length_of(c_boris_status_text(narrow(status)))) :: text
    text = boris_status_text(narrow(status))
  end function
end module boris_m_errors
