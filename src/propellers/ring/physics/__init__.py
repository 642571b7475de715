"""The stages of the model, which the engines share: epicycles, forces, contacts and edges."""
