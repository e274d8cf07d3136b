Feature: Editing a profile

  Background:
    Given Ann has joined the club
    And I follow "Profile"

  Scenario: A member adds a photo and a few details
    When I fill in the form:
      | Date of birth | 23 September 1991 |
      | Newsletter    | yes               |
    And I fill in "About me" with:
      """
      I read on trains.
      """
    And I attach the file "photo.png" to "Photo"
    And I press "Save"
    Then I should see "Your profile was saved."
    And I should see "Your photo: photo.png, 83 bytes"
    And the "Year" field should contain "1991"
    And the "Newsletter" checkbox should be checked

  Scenario: What a member leaves alone stays as it was
    When I submit the form with:
      | About me | Poetry, mostly. |
    Then the "Name" field should contain "Ann"
    And the "About me" field should contain "Poetry, mostly."
