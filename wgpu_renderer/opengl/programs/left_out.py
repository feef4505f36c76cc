"""The programmable stages that are not implemented. Their functions say so by name."""

import re

from ..base.enums import NAMES
from ..context.registry import FUNCTIONS, refuse

_FEATURES = {
    "TransformFeedback": "transform feedback",
    "DispatchCompute|MemoryBarrier|BindImageTexture": "compute shaders and image stores",
    "PatchParameter": "tessellation shaders",
    "ProgramPipeline|UseProgramStages|ActiveShaderProgram|CreateShaderProgram": "separable programs",
    "Subroutine|GetProgramStage": "shader subroutines",
    "ProgramBinary|ShaderBinary|SpecializeShader": "shader and program binaries",
    r"Uniform(Matrix)?[\dx]*dv?$|VertexAttribL": "double precision in shaders",
    "ShaderStorage|AtomicCounter": "shader storage buffers and atomic counters",
    "Indirect": "indirect drawing",
    "TexBufferRange|TextureBufferRange": "textures of a part of a buffer",
}

_MISSING = [name for name in NAMES["GL"]["functions"] if name not in FUNCTIONS]
for _pattern, _feature in _FEATURES.items():
    _names = [name for name in filter(re.compile(_pattern).search, _MISSING) if name not in FUNCTIONS]
    refuse(f"is for {_feature}, which wgpu-renderer does not support", *_names)
