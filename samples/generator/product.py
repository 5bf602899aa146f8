"""Products, their features, and the links to them from annotations."""

from __future__ import annotations

from part21 import File, Ref

APPLICATION = "ap242_managed_model_based_3d_engineering"


class Product:
    def __init__(self, file: File, number: str, name: str, revision: str = "A") -> None:
        self.file = file
        application = file.share("application_context", "managed model based 3d engineering")
        file.share(
            "application_protocol_definition",
            "international standard",
            APPLICATION,
            2022,
            application,
        )
        discipline = file.share("product_context", "", application, "mechanical")
        stage = file.share("product_definition_context", "part definition", application, "design")
        self.product = file.add("product", number, name, None, [discipline])
        file.add("product_related_product_category", "part", None, [self.product])
        self.version = file.add("product_definition_formation", revision, None, self.product)
        self.definition = file.add("product_definition", "design", None, self.version, stage)
        self.shape = file.add("product_definition_shape", "", None, self.definition)

    def feature(self, name: str, entity: str = "shape_aspect") -> Ref:
        return self.file.share(entity, name, None, self.shape, True)

    def material(self, name: str, description: str, space: Ref) -> None:
        file = self.file
        item = file.add("descriptive_representation_item", name, description)
        file.add(
            "property_definition_representation",
            file.add("property_definition", "material property", "material name", self.definition),
            file.add("representation", "material name", [item], space),
        )


def associate(file: File, definition: Ref, model: Ref, annotation: Ref, name: str = "") -> None:
    file.add("draughting_model_item_association", name, None, definition, model, annotation)
