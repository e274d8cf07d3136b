# language: fr
Fonctionnalité: Une liste de lecture, en français
  Les étapes sont traduites. Les libellés restent ceux de l'application.

  Scénario: Une lectrice s'inscrit et ajoute un livre
    Soit je me rends sur "/sign-up"
    Et je soumets le formulaire avec :
      | Name                    | Anne                  |
      | Email                   | ann@example.com       |
      | Password                | turn-the-page         |
      | I accept the club rules | oui                   |
    Quand je remplis "Title" avec "Dune"
    Et je sélectionne "Finished" dans "Shelf"
    Et je clique sur "Add"
    Alors la page contient "Finished" sur la ligne "Dune"
