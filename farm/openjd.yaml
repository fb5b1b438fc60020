# An Open Job Description template that renders a shot in chunks of frames:
#
#   openjd run farm/openjd.yaml -p Shot=shot.blend -p OutputFolder=out -p Frames=1-100
#
# A task that runs again renders only the frames that are missing.
specificationVersion: jobtemplate-2023-09
extensions: [TASK_CHUNKING]
name: "Penumbra, frames {{Param.Frames}}"
description: Renders a .blend file with Penumbra, which must be installed in the workers' Blender.

parameterDefinitions:
  - name: Shot
    description: The .blend file.
    type: PATH
    objectType: FILE
    dataFlow: IN
  - name: Frames
    description: Such as 1-100, or 1-10,40-60.
    type: STRING
  - name: OutputFolder
    description: Where the frames go.
    type: PATH
    objectType: DIRECTORY
    dataFlow: INOUT
  - name: FileName
    description: "A PNG, JPEG, TIFF or EXR. #### stands for the frame's number."
    type: STRING
    default: "####.exr"
  - name: Chunk
    description: The number of frames in a task.
    type: INT
    minValue: 1
    default: 10
  - name: Blender
    description: The program on the workers.
    type: STRING
    default: blender

steps:
  - name: Render
    parameterSpace:
      taskParameterDefinitions:
        - name: Frames
          type: CHUNK[INT]
          range: "{{Param.Frames}}"
          chunks:
            defaultTaskCount: "{{Param.Chunk}}"
            rangeConstraint: CONTIGUOUS
    script:
      actions:
        onRun:
          command: "{{Param.Blender}}"
          args:
            - --command
            - penumbra
            - render
            - "{{Param.Shot}}"
            - "--output={{Param.OutputFolder}}/{{Param.FileName}}"
            - "--frames={{Task.Param.Frames}}"
            - --skip-existing
