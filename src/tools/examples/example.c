/* SPDX-License-Identifier: MIT */

#include "example.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ESCAPE 27

/* GLUT's callbacks take no pointer. */
static struct {
   const struct px_example *example;
   bool single_buffered;
   int width, height, inputs;
} window;

static void
display(void)
{
   char title[100];

   glClear(GL_COLOR_BUFFER_BIT);
   window.example->draw(window.width, window.height);
   if (window.single_buffered)
      glFlush();
   else
      glutSwapBuffers();

   /* X keeps requests in order: whoever sees the title can see the picture. */
   snprintf(title, sizeof(title), "%s, %dx%d, %d inputs", window.example->name,
            window.width, window.height, window.inputs);
   glutSetWindowTitle(title);
}

static void
reshape(int width, int height)
{
   window.width = width;
   window.height = height;
   glViewport(0, 0, width, height);
   glMatrixMode(GL_PROJECTION);
   glLoadIdentity();
   glOrtho(0, width, 0, height, -1, 1);
   glMatrixMode(GL_MODELVIEW);
}

static void
keyboard(unsigned char key, int x, int y)
{
   (void)x;
   (void)y;
   if (key == ESCAPE) {
      glutLeaveMainLoop();
   } else if (window.example->press_key) {
      window.example->press_key(key);
      window.inputs++;
      glutPostRedisplay();
   }
}

/* GLUT counts rows from the top. */
static void
drag(int x, int y)
{
   if (window.example->point_at) {
      window.example->point_at(x, window.height - 1 - y);
      window.inputs++;
      glutPostRedisplay();
   }
}

static void
click(int button, int state, int x, int y)
{
   if (button == GLUT_LEFT_BUTTON && state == GLUT_DOWN)
      drag(x, y);
}

int
px_run_example(const struct px_example *example, int argc, char **argv)
{
   glutInitWindowSize(400, 300);
   glutInit(&argc, argv);
   window.example = example;
   window.single_buffered = argc == 2 && !strcmp(argv[1], "--single");
   if (argc > 1 && !window.single_buffered &&
       (argc > 2 || strcmp(argv[1], "--double") != 0)) {
      fprintf(stderr, "usage: %s [--single | --double]\n", example->name);
      return 2;
   }

   glutInitDisplayMode(window.single_buffered ? GLUT_SINGLE : GLUT_DOUBLE);
   glutCreateWindow(example->name);
   printf("%s\n", glGetString(GL_RENDERER));
   glClearColor(0.2f, 0.2f, 0.4f, 1);
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   if (example->prepare)
      example->prepare();

   glutDisplayFunc(display);
   glutReshapeFunc(reshape);
   glutKeyboardFunc(keyboard);
   glutMouseFunc(click);
   glutMotionFunc(drag);
   glutMainLoop();
   return EXIT_SUCCESS;
}
