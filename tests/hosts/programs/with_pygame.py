import lit_scene
import pygame
from lit_scene import view
from pygame.locals import *

pygame.init()
pygame.display.set_mode((160, 120), DOUBLEBUF | OPENGL | RESIZABLE)
pygame.display.set_caption("hosted")
lit_scene.resize(160, 120)
while True:
    for event in pygame.event.get():
        if event.type == QUIT:
            pygame.quit()
            quit()
        elif event.type == KEYDOWN:
            view["warm"] ^= event.key == K_l
        elif event.type == MOUSEMOTION and event.buttons[0]:
            view["angle"] = event.pos[0]
        elif event.type == VIDEORESIZE:
            pygame.display.set_mode(event.size, DOUBLEBUF | OPENGL | RESIZABLE)
            lit_scene.resize(*event.size)
    lit_scene.draw()
    pygame.display.flip()
    pygame.time.wait(40)
