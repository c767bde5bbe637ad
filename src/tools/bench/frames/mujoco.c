/* SPDX-License-Identifier: MIT */

/* A small MuJoCo scene with labels, two overlays and an inset, read back as
 * colour and depth. The variant "window" draws into the context's drawable;
 * "offscreen" into MuJoCo's multisampled framebuffer, with shadows.
 *
 * Only MuJoCo calls GL here, so this runs on OSMesa too.
 */

#include <mujoco/mujoco.h>
#include <stdlib.h>
#include <string.h>

#include "frame.h"

#define MODEL_NAME "scene.xml"
#define MAX_GEOMS 100
#define INSET_WIDTH 320
#define INSET_HEIGHT 240

static const char model_text[] =
   "<mujoco>"
   " <worldbody>"
   "  <light pos='1 -1 3' dir='-1 1 -3'/>"
   "  <geom name='table' type='plane' size='.7 .5 .1' rgba='.3 .4 .5 1'/>"
   "  <geom name='crate' type='box' size='.08 .08 .08' pos='.4 -.2 .08'"
   "        euler='0 0 30' rgba='.8 .3 .2 1'/>"
   "  <geom name='ball' size='.07' pos='-.1 -.3 .07' rgba='.2 .7 .3 1'/>"
   "  <geom name='can' type='cylinder' size='.05 .09' pos='.5 .25 .09'"
   "        rgba='.9 .8 .2 1'/>"
   "  <geom name='base' type='cylinder' size='.1 .03' pos='-.4 .1 .03'/>"
   "  <body pos='-.4 .1 .06' euler='0 20 0'><joint axis='0 1 0'/>"
   "   <geom name='upper arm' type='capsule' size='.04' fromto='0 0 0 0 0 .4'/>"
   "   <body pos='0 0 .4' euler='0 80 0'><joint axis='0 1 0'/>"
   "    <geom name='forearm' type='capsule' size='.03' fromto='0 0 0 0 0 .4'/>"
   "    <geom name='gripper' type='box' size='.05 .03 .03' pos='0 0 .45'"
   "          rgba='.3 .4 .9 1'/>"
   "   </body>"
   "  </body>"
   " </worldbody>"
   "</mujoco>";

static struct {
   mjModel *model;
   mjData *data;
   mjvOption options;
   mjvCamera camera;
   mjvScene scene;
   mjrContext context;
   mjrRect viewport;
   uint8_t inset[INSET_HEIGHT][INSET_WIDTH][3];
} sim;

/* MuJoCo reads models from files only, which may lie in memory. */
static const char *
load_model(void)
{
   static char error[200];
   mjVFS *files = malloc(sizeof(*files));

   if (!files)
      return "ran out of memory";
   mj_defaultVFS(files);
   if (!mj_makeEmptyFileVFS(files, MODEL_NAME, sizeof(model_text) - 1))
      memcpy(files->filedata[0], model_text, sizeof(model_text) - 1);
   sim.model = mj_loadXML(MODEL_NAME, files, error, sizeof(error));
   mj_deleteVFS(files);
   free(files);
   return sim.model ? NULL : error;
}

/* Stands in for the picture of a second camera. */
static void
paint_inset(void)
{
   for (int y = 0; y < INSET_HEIGHT; y++) {
      for (int x = 0; x < INSET_WIDTH; x++) {
         sim.inset[y][x][0] = x * 255 / INSET_WIDTH;
         sim.inset[y][x][1] = y;
         sim.inset[y][x][2] = (x ^ y) & 16 ? 200 : 60;
      }
   }
}

static const char *
open_scene(const char *variant, int width, int height)
{
   const bool offscreen = !strcmp(variant, "offscreen");
   const int buffer = offscreen ? mjFB_OFFSCREEN : mjFB_WINDOW;

   if (!offscreen && strcmp(variant, "window") != 0)
      return "knows only the variants window and offscreen";

   const char *error = load_model();
   if (error)
      return error;
   sim.model->vis.global.offwidth = width;
   sim.model->vis.global.offheight = height;
   sim.viewport = (mjrRect){0, 0, width, height};
   sim.data = mj_makeData(sim.model);
   mj_forward(sim.model, sim.data);

   mjv_defaultOption(&sim.options);
   sim.options.label = mjLABEL_GEOM;
   mjv_defaultCamera(&sim.camera);
   sim.camera.lookat[2] = 0.15;
   sim.camera.distance = 2;
   sim.camera.elevation = -25;
   mjv_defaultScene(&sim.scene);
   mjv_makeScene(sim.model, &sim.scene, MAX_GEOMS);
   sim.scene.flags[mjRND_SHADOW] = offscreen;
   paint_inset();

   mjr_defaultContext(&sim.context);
   mjr_makeContext(sim.model, &sim.context, mjFONTSCALE_150);
   mjr_setBuffer(buffer, &sim.context);
   return sim.context.currentBuffer == buffer ? NULL : "got no such buffer";
}

static void
play_scene(uint8_t *rgb, float *depths)
{
   const mjrRect inset = {sim.viewport.width - INSET_WIDTH,
                          sim.viewport.height - INSET_HEIGHT, INSET_WIDTH,
                          INSET_HEIGHT};

   mjv_updateScene(sim.model, sim.data, &sim.options, NULL, &sim.camera,
                   mjCAT_ALL, &sim.scene);
   mjr_render(sim.viewport, &sim.scene, &sim.context);
   mjr_overlay(mjFONT_NORMAL, mjGRID_TOPLEFT, sim.viewport,
               "Time\nStep\nContacts\nSolver\nEnergy\nCamera",
               "12.480 s\n6240\n3\nNewton, 2 iterations\n4.127 J\nfree",
               &sim.context);
   mjr_overlay(mjFONT_NORMAL, mjGRID_BOTTOMLEFT, sim.viewport,
               "Episode\nReward\nTask", "117\n0.82\nput the ball on the crate",
               &sim.context);
   mjr_drawPixels(&sim.inset[0][0][0], NULL, inset, &sim.context);
   mjr_readPixels(rgb, depths, sim.viewport, &sim.context);
}

static void
close_scene(void)
{
   if (sim.data) {
      mjr_freeContext(&sim.context);
      mjv_freeScene(&sim.scene);
      mj_deleteData(sim.data);
      mj_deleteModel(sim.model);
   }
   sim.data = NULL;
}

const struct px_frame px_frame = {open_scene, play_scene, close_scene, true};
