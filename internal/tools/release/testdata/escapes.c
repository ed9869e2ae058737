// Says whether the console obeys escape sequences.
#include <stdio.h>
#include <windows.h>

int main(void) {
  DWORD mode = 0;
  GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode);
  printf("escapes=%d\n", (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0);
  return 0;
}
