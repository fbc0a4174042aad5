"""Slicer without its window: a scene, and the logic that runs a command-line module, from the package slicer-core."""

import ctypes
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import slicer_core as slicer  # the package `slicer` would import this folder as a part of itself
import vtk
from vtk.util import numpy_support

LIBRARIES = Path(slicer.__file__).parent
RAS_TO_LPS = np.diag([-1.0, -1.0, 1.0, 1.0])


def native(library, symbol, *arguments):
    """Calls a C++ function whose arguments are all addresses, `this` being the first."""
    function = ctypes.CDLL(str(library))[symbol]
    function.argtypes = [ctypes.c_void_p] * len(arguments)
    function.restype = ctypes.c_void_p
    return function(*arguments)


def native_string(text):
    """A std::string of the old ABI, which slicer-core is built with: it is one pointer. It is never freed."""
    string, allocator = ctypes.c_void_p(), ctypes.c_char()
    native("libstdc++.so.6", "_ZNSsC1EPKcRKSaIcE", ctypes.byref(string), text.encode(), ctypes.byref(allocator))
    return ctypes.byref(string)


def describe(logic, program):
    """Has Slicer's parser read the program's XML into the logic. The package wraps neither, so we call the symbols."""
    xml = subprocess.run([program, "--xml"], capture_output=True, text=True, check=True).stdout
    address = int(logic.GetAddressAsString("vtkSlicerCLIModuleLogic").removeprefix("Addr="), 16)
    description = native(
        LIBRARIES / "libvtkSlicerBaseLogic.so", "_ZNK23vtkSlicerCLIModuleLogic27GetDefaultModuleDescriptionEv", address
    )
    library = LIBRARIES / "third_party.libs/libModuleDescriptionParser.so"
    parser = ctypes.byref(ctypes.c_char())  # the class has no data
    parse = "_ZN23ModuleDescriptionParser5ParseERKSsR17ModuleDescription"
    assert not native(library, parse, parser, native_string(xml), description), "Slicer refuses the description"
    native(library, "_ZN17ModuleDescription7SetTypeERKSs", description, native_string("CommandLineModule"))
    native(library, "_ZN17ModuleDescription9SetTargetERKSs", description, native_string(str(program)))


@dataclass
class Outcome:
    """What the user sees after Apply."""

    completed: bool
    errors: str
    warnings: str
    summary: str
    image: slicer.vtkMRMLScalarVolumeNode


class Host:
    def __init__(self, program, folder):
        self.scene = slicer.vtkMRMLScene()
        self.cache = slicer.vtkCacheManager()  # reading an output back asks it whether the file is remote
        self.scene.SetCacheManager(self.cache)
        self.application = slicer.vtkSlicerApplicationLogic()
        self.application.SetMRMLScene(self.scene)
        self.application.SetTemporaryPath(str(folder))
        self.application.CreateProcessingThread()  # without it, no output is read back
        self.colors = self.attach(slicer.vtkMRMLColorLogic())
        self.application.SetModuleLogic("Colors", self.colors)
        self.volumes = self.attach(slicer.vtkSlicerVolumesLogic())
        self.logic = self.attach(slicer.vtkSlicerCLIModuleLogic())
        self.scene.RegisterNodeClass(slicer.vtkMRMLCommandLineModuleNode())
        describe(self.logic, program)

    def attach(self, logic):
        logic.SetMRMLApplicationLogic(self.application)
        logic.SetMRMLScene(self.scene)
        return logic

    def close(self):
        self.application.TerminateProcessingThread()

    def load(self, path, options=0):
        """As the dialog Add Data does."""
        volume = self.volumes.AddArchetypeVolume(str(Path(path).resolve()), Path(path).stem, options)
        assert volume, f"Slicer cannot load {path}"
        return volume

    def new(self, kind="vtkMRMLScalarVolumeNode"):
        return self.scene.AddNewNodeByClass(kind)

    def apply(self, volume, **fields):
        """Fills in these fields of a fresh form, and runs the module."""
        form, image = self.logic.CreateNodeInScene(), self.new()
        for name, value in (fields | {"inputVolume": volume, "outputVolume": image}).items():
            if isinstance(value, slicer.vtkMRMLNode):
                value = value.GetID()
            form.SetParameterAsString(name, "true" if value is True else str(value))
            assert form.GetParameterAsString(name), f"the form has no field {name}"
        self.logic.ApplyAndWait(form, False)
        shown = [form.GetParameterAsString(name) for name in ("warnings", "summary")]
        return Outcome(form.GetStatus() == form.Completed, form.GetErrorText(), *shown, image)


def pixels(volume):
    """As [z, y, x]."""
    data = volume.GetImageData()
    return numpy_support.vtk_to_numpy(data.GetPointData().GetScalars()).reshape(data.GetDimensions()[::-1])


def placement(volume):
    """The matrix from indices to our coordinates, which are left-posterior-superior."""
    matrix = vtk.vtkMatrix4x4()
    volume.GetIJKToRASMatrix(matrix)
    return RAS_TO_LPS @ np.array([[matrix.GetElement(row, column) for column in range(4)] for row in range(4)])
