// A game for SDL2 or SDL3 that knows nothing of inputwire, and prints what its pads do. It starts
// its joysticks before its video, and rumbles once. With LOAD_SDL, it loads SDL itself.
//   remap          It maps button 6 to Start.
//   restart-video  It restarts its video after the first press.
//   gyroscope      It switches the pad's gyroscope on.
//   plug-in        It only looks for a pad through the shared SDL, as a plug-in would.
//   callbacks      SDL3 runs its loop.

#ifdef INPUTWIRE_SDL3
#define SDL_ENABLE_OLD_NAMES
#define SDL_MAIN_HANDLED
#include <SDL3/SDL.h>
#include <SDL3/SDL_main.h>
#define DEVICE gdevice
#define BUTTON gbutton
#define SENSOR gsensor
#else
#include <SDL.h>
#define DEVICE cdevice
#define BUTTON cbutton
#define SENSOR csensor
#endif
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#define LOADED(function) \
  ((__typeof__(&(function)))dlsym(dlopen(SONAME, RTLD_NOW), SDL_STRINGIFY_ARG(function)))
#ifdef LOAD_SDL
#define SDL(function) LOADED(function)
#else
#define SDL(function) function
#endif

static const char* mode = "";
static SDL_GameController* pad;
static SDL_Window* window;
static int presses;

static void start_video(void) {
  SDL(SDL_InitSubSystem)(SDL_INIT_VIDEO);
#ifdef INPUTWIRE_SDL3
  window = SDL(SDL_CreateWindow)("game", 100, 100, 0);
#else
  window = SDL(SDL_CreateWindow)("game", 0, 0, 100, 100, 0);
#endif
  SDL(SDL_GetWindowSurface)(window);
  SDL(SDL_UpdateWindowSurface)(window);
}

static void start(void) {
  SDL(SDL_Init)(SDL_INIT_GAMECONTROLLER);
#ifdef INPUTWIRE_SDL3
  int count = 0;
  SDL(SDL_free)(SDL(SDL_GetJoysticks)(&count));
  printf("SDL3 starts with %d\n", count);
#else
  SDL_version version;
  SDL(SDL_GetVersion)(&version);
  printf("%s starts with %d\n", version.patch < 50 ? "SDL2" : "sdl2-compat",
         SDL(SDL_NumJoysticks)());
#endif
  start_video();
}

static void open_pad(const SDL_Event* event) {
  pad = SDL(SDL_GameControllerOpen)(event->DEVICE.which);
  char guid[33];
  SDL_Joystick* joystick = SDL(SDL_GameControllerGetJoystick)(pad);
  SDL(SDL_GUIDToString)(SDL(SDL_JoystickGetGUID)(joystick), guid, sizeof guid);
  printf("added %s\n", guid);
  char mapping[64];
  snprintf(mapping, sizeof mapping, "%s,remapped,start:b6,", guid);
  if (strcmp(mode, "gyroscope") == 0)
    SDL(SDL_GameControllerSetSensorEnabled)(pad, SDL_SENSOR_GYRO, 1);
  if (strcmp(mode, "remap") == 0 && presses == 0) SDL(SDL_GameControllerAddMapping)(mapping);
}

// Returns whether to go on.
static int handle(const SDL_Event* event) {
  if (event->type == SDL_CONTROLLERDEVICEADDED) open_pad(event);
  if (event->type == SDL_CONTROLLERDEVICEREMOVED) puts("removed");
  if (event->type == SDL_JOYBUTTONDOWN) printf("joystick %d\n", event->jbutton.button);
  if (event->type == SDL_CONTROLLERSENSORUPDATE) printf("turn %.2f\n", event->SENSOR.data[0]);
  if (event->type != SDL_CONTROLLERBUTTONDOWN) return event->type != SDL_QUIT;
  printf("controller %s\n", SDL(SDL_GameControllerGetStringForButton)(event->BUTTON.button));
  if (++presses > 1) return 1;
  SDL(SDL_GameControllerRumble)(pad, 0xffff, 0, 100);
  if (strcmp(mode, "restart-video") == 0) {
    SDL(SDL_QuitSubSystem)(SDL_INIT_VIDEO);
    start_video();
    SDL(SDL_FlushEvent)(SDL_CONTROLLERBUTTONDOWN);
    puts("restarted");
  }
  return 1;
}

#ifdef INPUTWIRE_SDL3
static SDL_AppResult on_start(void** state, int argc, char** argv) {
  (void)state, (void)argc, (void)argv;
  start();
  return SDL_APP_CONTINUE;
}

static SDL_AppResult on_frame(void* state) {
  (void)state;
  return SDL_APP_CONTINUE;
}

static SDL_AppResult on_event(void* state, SDL_Event* event) {
  (void)state;
  return handle(event) ? SDL_APP_CONTINUE : SDL_APP_SUCCESS;
}

static void on_end(void* state, SDL_AppResult result) { (void)state, (void)result; }
#endif

static int look_through_shared_sdl(void) {
  SDL(SDL_WasInit)(0);
  LOADED(SDL_Init)(SDL_INIT_JOYSTICK);
#ifdef INPUTWIRE_SDL3
  printf("the plug-in has a pad: %d\n", LOADED(SDL_HasJoystick)());
#else
  printf("the plug-in has a pad: %d\n", LOADED(SDL_NumJoysticks)());
#endif
  return 0;
}

int main(int argc, char** argv) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  if (argc > 1) mode = argv[1];
  if (strcmp(mode, "plug-in") == 0) return look_through_shared_sdl();
#ifdef INPUTWIRE_SDL3
  if (strcmp(mode, "callbacks") == 0) {
    return SDL(SDL_EnterAppMainCallbacks)(argc, argv, on_start, on_frame, on_event, on_end);
  }
#endif
  start();
  SDL_Event event;
  while (SDL(SDL_WaitEvent)(&event) && handle(&event)) SDL(SDL_UpdateWindowSurface)(window);
  return 0;
}
