load_from:
  - python_module:
      module_name: unhas_pipeline.assets.definitions
      location_name: unhas
