// A game of the old kind, which knows nothing of inputwire: it counts its joysticks once, before it
// has a window, and sleeps until there is an event. It starts SDL twice, as after a change of
// settings.

#include <SDL.h>
#include <stdio.h>

static int play(void) {
  if (SDL_Init(SDL_INIT_VIDEO | SDL_INIT_JOYSTICK) != 0 || SDL_NumJoysticks() != 1) return 0;
  if (SDL_JoystickOpen(0) == NULL) return 0;
  SDL_Window* window = SDL_CreateWindow("old game", 0, 0, 100, 100, 0);
  SDL_GetWindowSurface(window);
  SDL_UpdateWindowSurface(window);
  SDL_Event event;
  while (SDL_WaitEvent(&event) && event.type != SDL_JOYBUTTONDOWN) SDL_UpdateWindowSurface(window);
  printf("button %d\n", event.jbutton.button);
  SDL_Quit();
  return 1;
}

int main(void) {
  for (int round = 0; round < 2; ++round) {
    if (!play()) return 1;
  }
  return 7;
}
