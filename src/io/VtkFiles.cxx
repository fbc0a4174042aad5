#include "io/VtkFiles.h"

#include "core/Refuse.h"
#include "io/Files.h"
#include "io/Text.h"

#ifdef PHOTOACOUSTIC_USE_VTK
#  include <vtkCellArray.h>
#  include <vtkDoubleArray.h>
#  include <vtkImageData.h>
#  include <vtkIntArray.h>
#  include <vtkNew.h>
#  include <vtkPointData.h>
#  include <vtkPolyData.h>
#  include <vtkStringArray.h>
#  include <vtkXMLImageDataWriter.h>
#  include <vtkXMLPolyDataWriter.h>
#endif

namespace itk::pat
{
#ifdef PHOTOACOUSTIC_USE_VTK
namespace
{
void
Save(vtkXMLWriter & writer, vtkDataSet & data, const std::string & path, const Provenance & provenance)
{
  for (const auto & [key, text] :
       { std::pair<const char *, std::string>{ "photoacoustic_version", Text("itkpat ", Provenance::Version()) },
         { "photoacoustic_parameters", Printable(provenance.parameters) } })
  {
    const vtkNew<vtkStringArray> field;
    field->SetName(key);
    field->InsertNextValue(text);
    data.GetFieldData()->AddArray(field);
  }
  // Floats hardly compress, and base64 keeps the file well-formed XML whatever the text and the numbers are.
  writer.SetCompressorTypeToNone();
  writer.SetDataModeToBinary();
  writer.SetHeaderTypeToUInt64();
  writer.WriteToOutputStringOn();
  writer.SetInputData(&data);
  if (writer.Write() != 1)
  {
    Fail("VTK could not encode " + Named(path) + ".");
  }
  WriteText(path, writer.GetOutputString());
}
} // namespace

void
RequireVtk()
{}

void
WriteVti(const std::string & path, const Picture & picture, const Provenance & provenance)
{
  const auto & [dimension, size, spacing, origin, axes] = picture.grid;
  const auto values = vtkSmartPointer<vtkDataArray>::Take(
    vtkDataArray::CreateDataArray(picture.bytesPerPixel == sizeof(float) ? VTK_FLOAT : VTK_DOUBLE));
  values->SetName("pressure");
  values->SetVoidArray(const_cast<void *>(picture.pixels), static_cast<vtkIdType>(Count(size)), 1);
  const vtkNew<vtkImageData> image;
  image->SetDimensions(static_cast<int>(size[0]), static_cast<int>(size[1]), static_cast<int>(size[2]));
  image->SetSpacing(spacing.data());
  image->SetOrigin(origin.data());
  image->SetDirectionMatrix(
    axes[0][0], axes[1][0], axes[2][0], axes[0][1], axes[1][1], axes[2][1], axes[0][2], axes[1][2], axes[2][2]);
  image->GetPointData()->SetScalars(values);
  Save(*vtkNew<vtkXMLImageDataWriter>(), *image, path, provenance);
}

void
WriteVtp(const std::string & path, const Surface & surface)
{
  const vtkNew<vtkPoints>      points;
  const vtkNew<vtkCellArray>   vertices;
  const vtkNew<vtkDoubleArray> normals;
  const vtkNew<vtkDoubleArray> weights;
  const vtkNew<vtkIntArray>    numbers;
  points->SetDataTypeToDouble();
  normals->SetNumberOfComponents(3);
  normals->SetName("normal");
  weights->SetName("weight");
  numbers->SetName("detector");
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    vertices->InsertNextCell({ points->InsertNextPoint(surface.positions[i].data()) });
    normals->InsertNextTuple(surface.normals[i].data());
    weights->InsertNextValue(surface.weights[i]);
    numbers->InsertNextValue(static_cast<int>(i));
  }
  const vtkNew<vtkPolyData> detectors;
  detectors->SetPoints(points);
  detectors->SetVerts(vertices);
  detectors->GetPointData()->SetNormals(normals);
  detectors->GetPointData()->SetScalars(weights);
  detectors->GetPointData()->AddArray(numbers);
  Save(*vtkNew<vtkXMLPolyDataWriter>(), *detectors, path, {});
}
#else
void
RequireVtk()
{
  Refuse("This build has no VTK, so it cannot write .vti, .vtp or .pvd files. Write .nrrd, or build with "
         "Photoacoustic_USE_VTK.");
}

void
WriteVti(const std::string &, const Picture &, const Provenance &)
{
  RequireVtk();
}

void
WriteVtp(const std::string &, const Surface &)
{
  RequireVtk();
}
#endif

void
WritePvd(const std::string & path, const std::vector<std::string> & fileNames)
{
  std::string xml =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
  for (std::size_t step = 0; step < fileNames.size(); ++step)
  {
    xml += Text("    <DataSet timestep=\"", step, "\" part=\"0\" file=\"");
    for (const char c : fileNames[step])
    {
      xml +=
        std::string_view("<>&\"'").find(c) != std::string_view::npos ? Text("&#", int{ c }, ";") : std::string(1, c);
    }
    xml += "\"/>\n";
  }
  WriteText(path, xml + "  </Collection>\n</VTKFile>\n");
}
} // namespace itk::pat
