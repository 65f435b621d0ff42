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

static int wait_for_events(void* stop) {
  SDL_Event event;
  while (SDL_AtomicGet(stop) == 0) SDL_WaitEventTimeout(&event, 20);
  return 0;
}

// With "rescan", it looks for its joysticks again and again beside an event thread.
static int rescan(void) {
  SDL_atomic_t stop = {0};
  if (SDL_Init(SDL_INIT_VIDEO | SDL_INIT_JOYSTICK) != 0) return 1;
  SDL_Thread* thread = SDL_CreateThread(wait_for_events, "events", &stop);
  int found = 1;
  for (int round = 0; round < 10 && found == 1; ++round) {
    SDL_LockJoysticks();
    SDL_QuitSubSystem(SDL_INIT_JOYSTICK);
    SDL_InitSubSystem(SDL_INIT_JOYSTICK);
    found = SDL_NumJoysticks();
    SDL_UnlockJoysticks();
  }
  SDL_AtomicSet(&stop, 1);
  SDL_WaitThread(thread, NULL);
  return found != 1;
}

// With "late", it leaves its video for SDL to start.
static int start_video_late(void) {
  SDL_Window* window = NULL;
  SDL_Renderer* renderer = NULL;
  SDL_Event event;
  if (SDL_Init(SDL_INIT_JOYSTICK) != 0) return 1;
  SDL_CreateWindowAndRenderer(100, 100, 0, &window, &renderer);
  do {
    SDL_RenderPresent(renderer);
  } while (!SDL_WaitEventTimeout(&event, 20) || event.type != SDL_JOYDEVICEADDED);
  return 0;
}

int main(int argc, char** argv) {
  if (argc > 1) return SDL_strcmp(argv[1], "rescan") == 0 ? rescan() : start_video_late();
  for (int round = 0; round < 2; ++round) {
    if (!play()) return 1;
  }
  return 7;
}
